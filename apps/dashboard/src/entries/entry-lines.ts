/** The lines of an entry as they are typed, and what they come to. */
import type { EntryDraft, PostingDraft, Tags } from '@counterfoil/ledger';
import { absolute, Balance, isNegative, multiply, negateAmount, type Amount } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import { parseAmount } from '../format/amounts';
import { TypedError } from '../format/typed';

export interface Line {
  account: string;
  debit: string;
  credit: string;
  taxCode?: string;
  /** What the form does not show stays as it is. */
  kept?: Partial<PostingDraft>;
}

export const blankLine: Line = { account: '', debit: '', credit: '' };
export const isBlank = ({ account, debit, credit }: Line): boolean =>
  `${account}${debit}${credit}`.trim() === '';

/** An amount may have a price, as in a journal: `10 FUND @ 12.50` or `100 EUR @@ 108`. */
function postingOf({ account, debit, credit }: Line, currency: string): PostingDraft {
  const text = debit.trim() || credit.trim();
  if (text === '') return { account: account.trim() };
  const [, written = '', sign, price = ''] = /^([^@]*)(?:(@@?)(.*))?$/.exec(text) ?? [];
  const amount = parseAmount(written, currency);
  return {
    account: account.trim(),
    amount: debit.trim() ? amount : negateAmount(amount),
    ...(sign && { [sign === '@' ? 'price' : 'totalPrice']: parseAmount(price, currency) }),
  };
}

export function postingsOf(lines: Line[], currency: string): PostingDraft[] {
  return lines.flatMap((line, at) => {
    try {
      return isBlank(line)
        ? []
        : [{ ...line.kept, ...postingOf(line, currency), taxCode: line.taxCode || undefined }];
    } catch (error) {
      throw error instanceof InputError
        ? new TypedError(`line ${at + 1}: ${error.message}`, line.debit.trim() || line.credit.trim())
        : error;
    }
  });
}

function textOf({ quantity, commodity }: Amount, currency: string): string {
  if (commodity === currency) return quantity;
  return `${quantity} ${/^[\p{L}\p{Sc}]*$/u.test(commodity) ? commodity : `"${commodity}"`}`.trim();
}

/** Postings as they would be typed. Their own dates and statuses are not a copy's, unless it `keepsAll`. */
export function linesOf(postings: PostingDraft[], currency: string, { keepsAll = false } = {}): Line[] {
  return postings.map((posting) => {
    const { account, amount, price, totalPrice, taxCode, kind, lot, offMarket, note, tags, activity } =
      posting;
    const cost = price
      ? ` @ ${textOf(price, currency)}`
      : totalPrice
        ? ` @@ ${textOf(totalPrice, currency)}`
        : '';
    const text = amount ? textOf(magnitudeOf(amount), currency) + cost : '';
    const isCredit = amount !== undefined && isNegative(amount.quantity);
    return {
      ...{ account, debit: isCredit ? '' : text, credit: isCredit ? text : '', taxCode },
      kept: {
        ...{ kind, offMarket, note, tags, activity },
        lot: lot && { price: lot.price, date: lot.date, note: lot.note },
        ...(keepsAll && { date: posting.date, status: posting.status }),
      },
    };
  });
}

/** Without those that tie an entry to the schedule or bank line that made it. */
export function ownTagsOf(entry: Pick<EntryDraft, 'tags'> | undefined): Tags | undefined {
  const tags = Object.entries(entry?.tags ?? {}).filter(
    ([name]) => name !== 'schedule' && name !== 'statement-line',
  );
  return tags.length > 0 ? Object.fromEntries(tags) : undefined;
}

function weightOf({ amount, price, totalPrice }: PostingDraft): Amount[] {
  if (amount === undefined) return [];
  if (price) return [{ ...price, quantity: multiply(price.quantity, amount.quantity) }];
  return [totalPrice ? (isNegative(amount.quantity) ? negateAmount(totalPrice) : totalPrice) : amount];
}

export interface BalanceCheck {
  /** Debits less credits. */
  imbalance: Amount[];
  /** The one line without an amount, which takes the difference. */
  takenBy?: string;
  hasAmounts: boolean;
}

export function checkBalance(all: PostingDraft[]): BalanceCheck {
  const postings = all.filter(({ kind }) => kind !== 'virtual');
  const open = postings.filter(({ amount }) => amount === undefined);
  return {
    imbalance: Balance.of(postings.flatMap(weightOf)).amounts(),
    takenBy: open.length === 1 ? open[0]?.account : undefined,
    hasAmounts: open.length < postings.length,
  };
}

export const magnitudeOf = (amount: Amount): Amount => ({ ...amount, quantity: absolute(amount.quantity) });
