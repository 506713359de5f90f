/** The lines of an entry as they are typed, and what they come to. */
import type { PostingDraft } from '@counterfoil/ledger';
import { absolute, Balance, isNegative, multiply, negateAmount, type Amount } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import { parseAmount } from '../format/amounts';

export interface Line {
  account: string;
  debit: string;
  credit: string;
  taxCode?: string;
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
      return isBlank(line) ? [] : [{ ...postingOf(line, currency), taxCode: line.taxCode || undefined }];
    } catch (error) {
      throw error instanceof InputError ? new InputError(`line ${at + 1}: ${error.message}`) : error;
    }
  });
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

export function checkBalance(postings: PostingDraft[]): BalanceCheck {
  const open = postings.filter(({ amount }) => amount === undefined);
  return {
    imbalance: Balance.of(postings.flatMap(weightOf)).amounts(),
    takenBy: open.length === 1 ? open[0]?.account : undefined,
    hasAmounts: open.length < postings.length,
  };
}

export const magnitudeOf = (amount: Amount): Amount => ({ ...amount, quantity: absolute(amount.quantity) });
