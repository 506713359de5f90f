/**
 * What a credit note takes of the document that it is tied to. Its value follows from its own amounts and the document's
 * rate, and not from what has been paid. So the other party, who cannot tell which lines it credits, finds the same.
 */
import type { Catalog } from '@counterfoil/ledger';
import {
  absolute,
  add,
  allocate,
  isZero,
  negate,
  shiftPoint,
  subtract,
  type Quantity,
} from '@counterfoil/money';
import { at, equals, exceeds, Minor, sum, upTo } from '@counterfoil/records';
import type { CreditNote } from './funds';
import {
  addingUpTo,
  carried,
  isCostOfGoods,
  largestNet,
  partsOf,
  pendingAccountOf,
  type Part,
} from './parts';
import { isCharged, type Credit, type Settlement, type Trade } from './trade';
import { dueOnPayment, waitingTaxOf } from './waiting-tax';

export type CreditSettlement = Settlement & { credit: Credit };
export const isCredit = (settlement: Settlement): settlement is CreditSettlement =>
  settlement.credit !== undefined;

export const creditedAmounts = ({ shares, credit }: CreditSettlement): Quantity[] =>
  shares.map((share, index) => add(share, at(credit.beyond, index)));
export const creditedValues = (settlement: CreditSettlement): Quantity[] =>
  settlement.credit.beyondValues.map((value, index) => add(value, carried(settlement, index)));

/** By part, in the book's currency. `differences` is what a tax that was stated at another rate lacks. */
export interface CreditWorth {
  values: Quantity[];
  differences?: Quantity[];
}

/**
 * As on an invoice, the total is converted once, and the largest line takes what rounding leaves. The credit that
 * uses up a tax, the cost of goods or the whole document takes all the value that the `earlier` ones left of it.
 */
export function worthOfCredit(
  trade: Trade,
  amounts: Quantity[],
  earlier: CreditSettlement[],
  statedTax?: Quantity,
): CreditWorth {
  if (trade.currency === trade.bookCurrency) return { values: amounts };
  const minor = new Minor(trade.bookCurrency);
  const [parts, rate] = [partsOf(trade), trade.rate ?? '1'];
  const [amountsBefore, valuesBefore] = [earlier.map(creditedAmounts), earlier.map(creditedValues)];
  const left = (whole: Quantity, taken: Quantity[][], index: number): Quantity =>
    subtract(whole, sum(taken.map((own) => own[index])));
  const isUsedUp = ({ amount, index }: Part): boolean =>
    equals(at(amounts, index), left(amount, amountsBefore, index));
  const takesRounding = (part: Part): boolean => part.type === 'net' && !isCostOfGoods(trade, part);
  const isLast = parts.every(isUsedUp);
  const values = parts.map((part) => {
    const amount = at(amounts, part.index);
    if (isZero(amount) && !(isLast && takesRounding(part))) return minor.zero;
    return isLast || (isUsedUp(part) && !takesRounding(part))
      ? left(part.value, valuesBefore, part.index)
      : minor.share(part.value, amount, part.amount);
  });
  const size = ({ index }: Part): Quantity => absolute(at(amounts, index));
  const largest = largestNet(parts.filter(takesRounding), amounts);
  // A document whose tax was stated at another rate has a line for the difference.
  const exchangeLine = parts.find(({ line }) => line.purpose === 'exchange');
  const taker = exchangeLine ?? largest;
  const give = (part: Part | undefined, value: Quantity): void => {
    if (part) values[part.index] = add(at(values, part.index), value);
  };
  if (!isLast) give(taker, subtract(minor.times(sum(amounts), rate), sum(values)));

  const taxes = parts.filter(({ tax, line }) => tax && isCharged(tax) && !line.purpose);
  const weights = taxes.map(size);
  if (statedTax === undefined || weights.every(isZero)) return { values };
  const converted = sum(taxes.map(({ index }) => values[index]));
  const gap = subtract(statedTax, converted);
  for (const [place, share] of allocate(gap, weights, minor.places).entries()) give(taxes[place], share);
  // The issuer and we each round every line's tax, on the document and again on the credit.
  const roundingMax = shiftPoint(String(2 * taxes.length + earlier.length), -minor.places);
  if (largest && !exceeds(absolute(gap), roundingMax)) {
    give(largest, negate(gap));
    return { values };
  }
  const isByLine = isLast || exchangeLine !== undefined || largest === undefined;
  const atRate = isByLine ? converted : minor.times(sum(taxes.map(({ index }) => amounts[index])), rate);
  give(largest, subtract(converted, atRate));
  const gaps = allocate(subtract(statedTax, atRate), weights, minor.places);
  // Tax that waits for payment keeps its difference until then.
  const differenceOf = (part: Part): Quantity =>
    pendingAccountOf(part) === undefined ? negate(at(gaps, taxes.indexOf(part))) : '0';
  return { values, differences: parts.map(differenceOf) };
}

/** Of each amount, the share that is `open`. The rest had been paid. */
export const openShares = ({ currency }: Trade, open: Part[], amounts: Quantity[]): Quantity[] =>
  open.map(({ amount, index }) => new Minor(currency).shown(upTo(at(amounts, index), amount)));

/** Divides a credit between the `shares` that close the document, and what is beyond them. */
export function divideCredit(
  trade: Trade,
  amounts: Quantity[],
  shares: Quantity[],
  worth: Quantity[],
): Pick<Settlement, 'amount' | 'shares' | 'values'> & Pick<Credit, 'beyond' | 'beyondValues'> {
  const minor = new Minor(trade.bookCurrency);
  const beyond = amounts.map((amount, index) => subtract(amount, at(shares, index)));
  const byPart = worth.map((value, index) =>
    isZero(at(beyond, index)) ? minor.zero : minor.share(value, at(beyond, index), at(amounts, index)),
  );
  const total = isZero(sum(beyond)) ? '0' : minor.share(sum(worth), sum(beyond), sum(amounts));
  const isAllBeyond = shares.every(isZero) && !beyond.every(isZero);
  const beyondValues = isAllBeyond ? worth : addingUpTo(total, byPart, partsOf(trade), beyond);
  const values =
    trade.currency === trade.bookCurrency
      ? undefined
      : worth.map((value, index) => subtract(value, at(beyondValues, index)));
  return { amount: new Minor(trade.currency).sum(shares), shares, values, beyond, beyondValues };
}

/** A credit that closes the document also clears the value that payments, which round for themselves, have left. */
export function exchangeOfCredit(
  settlement: Settlement,
  open: Part[],
  account: string,
  differences: Quantity[] = [],
): Credit['exchange'] {
  if (settlement.values === undefined) return undefined;
  const closesAll = equals(settlement.amount, sum(open.map(({ amount }) => amount)));
  const values = closesAll
    ? open.map(({ value, index }) => subtract(value, carried(settlement, index)))
    : differences;
  return values.every(isZero) ? undefined : { account, values };
}

/** Gives a note what it credits beyond the open amount, as the party's credit. */
export function holdBeyondOn(note: CreditNote, trade: Trade, credit: Credit, catalog: Catalog): void {
  note.amount = new Minor(trade.currency).sum(credit.beyond);
  note.value = new Minor(trade.bookCurrency).sum(credit.beyondValues);
  const lines = trade.method === 'cash' ? dueOnPayment(trade.lines, trade.side, catalog) : trade.lines;
  note.waitingTax = waitingTaxOf(partsOf({ ...trade, lines }), ({ index }) => at(credit.beyondValues, index));
}
