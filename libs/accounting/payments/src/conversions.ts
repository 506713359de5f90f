/** Money that moves through an account in another currency. Both amounts are stated, and the rate follows. */
import type { IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import {
  absolute,
  multiply,
  proportion,
  subtract,
  withPlaces,
  type Amount,
  type Quantity,
} from '@counterfoil/money';
import type { CashAccount, Trade } from '@counterfoil/open-items';
import { equals, exceeds, Minor, nameOf, priceOn, rateOn, type UnitOfWork } from '@counterfoil/records';
import { carriedOn, type HeldAccount } from './bank-accounts';

const ratePlaces = 12;
/** How far a bank's amount may be from what documents are worth, and still be taken to pay them in full. */
const fullPaymentTolerance = '0.1';

export interface Currencies {
  currency: string;
  bookCurrency: string;
}

/** How an amount moves through an account. One in the book's currency takes any other, converted at a rate. */
export function cashAccountOf(
  { account, held }: HeldAccount,
  { currency, bookCurrency, amount }: Currencies & { amount: Quantity },
  stated: Quantity | undefined,
  field = 'bankAmount',
): CashAccount {
  const bankAmount = stated === undefined ? undefined : new Minor(held).positive(stated, field);
  if (held === currency) {
    if (!equals(bankAmount ?? amount, amount))
      refuse('invalid_amount', `${account} holds ${currency}, so what moves there is ${amount}`, field);
    return held === bookCurrency ? { account } : { account, isForeign: true };
  }
  if (bankAmount !== undefined) return { account, bankAmount, bankCurrency: held };
  return held === bookCurrency
    ? { account }
    : refuse(
        'wrong_currency',
        `${account} holds ${held}, not ${currency}; give ${field}, the amount in ${held}`,
        'currency',
      );
}

export const statedAtBank = ({ bankAmount, bankCurrency }: CashAccount): Amount[] =>
  bankAmount === undefined ? [] : [{ quantity: bankAmount, commodity: bankCurrency ?? '' }];

/**
 * The value in the book's currency of one sum of money, from its amounts in one or more currencies, and the
 * rate of the first. A rate that is given is that of `rateCurrency`, or else of the first foreign amount.
 */
export function valueOf(
  work: UnitOfWork,
  [own, ...others]: [Amount, ...Amount[]],
  terms: { bookCurrency: string; date: IsoDate; rate?: Quantity; rateCurrency?: string },
): { value: Quantity; rate: Quantity } {
  const { bookCurrency, date, rate: given, rateCurrency } = terms;
  const minor = new Minor(bookCurrency);
  const inBook = [own, ...others].find(({ commodity }) => commodity === bookCurrency)?.quantity;
  const foreign = [own, ...others].filter(({ commodity }) => commodity !== bookCurrency);
  const isRated = ({ commodity: currency }: Amount): boolean =>
    given === undefined
      ? inBook === undefined && priceOn(work, { currency, bookCurrency }, date) !== undefined
      : currency === rateCurrency;
  const rated = foreign.find(isRated) ?? foreign[0] ?? own;
  let value = inBook;
  if (value === undefined || given !== undefined) {
    const rate = rateOn(work, { currency: rated.commodity, bookCurrency }, date, given);
    value = minor.times(rated.quantity, rate);
    if (!equals(value, inBook ?? value))
      refuse(
        'invalid_rate',
        `it makes ${value} ${bookCurrency}, not ${inBook ?? ''}; with both amounts, leave it out`,
        'rate',
      );
    if (rated === own) return { value, rate };
  }
  return { value, rate: withPlaces(proportion(value, '1', own.quantity, ratePlaces), 0) };
}

export interface Settled {
  trade: Trade;
  amount?: Quantity;
  discount?: Quantity;
}

/**
 * What an amount at the bank pays of documents in another currency: the amounts that are given for them, or
 * what a given rate makes it, or else all that they have open if it comes near to that.
 */
export function amountSettledBy(
  work: UnitOfWork,
  paid: Quantity,
  { account, held }: HeldAccount,
  documents: [Settled, ...Settled[]],
  { date, rate }: { date: IsoDate; rate?: Quantity },
): { amount: Quantity; rate?: Quantity; warning?: string } {
  const [{ trade }] = documents;
  const { currency, bookCurrency } = trade;
  const minor = new Minor(currency);
  const amount = minor.sum(
    documents.map((own) => own.amount ?? subtract(own.trade.open, own.discount ?? '0')),
  );
  const index = documents.findIndex((own) => own.amount === undefined);
  if (index < 0) return { amount, rate };
  const inBook = { currency: held === bookCurrency ? currency : held, bookCurrency };
  const given = rate === undefined ? undefined : rateOn(work, inBook, date, rate);
  if (given !== undefined && held === bookCurrency) return { amount: minor.share(paid, '1', given) };
  if (given !== undefined && currency === bookCurrency) return { amount: minor.times(paid, given) };

  const worth = (quantity: Quantity, of: string, rates: (Quantity | undefined)[]): Quantity[] =>
    (of === bookCurrency ? ['1'] : [...rates, priceOn(work, { currency: of, bookCurrency }, date)]).flatMap(
      (own) => (own === undefined ? [] : multiply(quantity, own)),
    );
  const carried = held === bookCurrency ? undefined : carriedOn(work, { ...inBook, account }, date);
  const carriedRate = carried && proportionOrNone(carried.value, carried.amount);
  const isNear = worth(amount, currency, [trade.rate]).some((owed) =>
    worth(paid, held, [given, carriedRate]).some(
      (own) => !exceeds(absolute(subtract(own, owed)), multiply(owed, fullPaymentTolerance)),
    ),
  );
  const warning = `${paid} ${held} was taken to pay all of ${amount} ${currency}. If it pays only a part, void it and say how much`;
  return isNear
    ? { amount, rate, warning }
    : refuse(
        'wrong_currency',
        `${nameOf(trade)} is in ${currency}, and at the rates that the book knows ${paid} ${held} is not all of ${amount} ${currency}; say how much it pays, in ${currency}`,
        `allocations[${index}].amount`,
      );
}

const proportionOrNone = (value: Quantity, amount: Quantity): Quantity | undefined =>
  equals(amount, '0') ? undefined : proportion(value, '1', amount, ratePlaces);
