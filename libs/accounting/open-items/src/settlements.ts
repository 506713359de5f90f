import { refuse } from '@counterfoil/ledger';
import { add, allocate, isZero, subtract, type Amount, type Quantity } from '@counterfoil/money';
import { at, equals, exceeds, isPositive, Minor, nameOf, sum } from '@counterfoil/records';
import { addingUpTo, openParts, type Part } from './parts';
import { sharesByTax } from './set-off';
import type { Settlement, Trade, TradeLine } from './trade';

type Given = Omit<Settlement, 'shares' | 'values' | 'exchange' | 'bank'> & {
  atBank?: Amount;
  /** The lines of the credit note that pays. */
  creditFor?: TradeLine[];
};

/** Shares an amount over the open parts, so that the final settlement clears every part exactly. */
export function addSettlement(
  trade: Trade,
  { atBank, creditFor, ...given }: Given,
  field: string,
  paid?: { value: Quantity; exchangeAccount: string },
): void {
  const open = openParts(trade);
  const minor = new Minor(trade.currency);
  const left = minor.sum(open.map(({ amount }) => amount));
  if (exceeds(given.amount, left))
    refuse(
      'exceeds_open_amount',
      `${nameOf(trade)} has ${left} ${trade.currency} open, not ${given.amount}`,
      field,
    );
  const shares = sharesOf(trade, open, given.amount, creditFor ?? []);
  const values = carriedValues(trade, open, shares);
  const exchange = values &&
    paid && {
      account: paid.exchangeAccount,
      values: allocate(paid.value, shares, new Minor(trade.bookCurrency).places),
    };
  const bank = atBank && {
    currency: atBank.commodity,
    shares: allocate(atBank.quantity, shares, new Minor(atBank.commodity).places),
  };
  trade.settlements.push(Object.assign(given, { shares, values, exchange, bank }));
}

export function sharesOf(trade: Trade, open: Part[], amount: Quantity, creditFor: TradeLine[]): Quantity[] {
  const minor = new Minor(trade.currency);
  if (equals(amount, sum(open.map((part) => part.amount))))
    return open.map((part) => minor.shown(part.amount));
  const first = isPositive(amount) ? sharesByTax(trade, open, amount, creditFor) : [];
  return allocate(
    subtract(amount, sum(first)),
    open.map((part) => subtract(part.amount, at(first, part.index))),
    minor.places,
  ).map((share, index) => add(share, at(first, index)));
}

/**
 * Each share's value in the book's currency. The total is its share of the carried value, so the last settlement takes
 * all that is left. Undefined if the document is in the book's currency.
 */
export function carriedValues(
  { currency, bookCurrency }: Trade,
  open: Part[],
  shares: Quantity[],
): Quantity[] | undefined {
  if (currency === bookCurrency) return undefined;
  const minor = new Minor(bookCurrency);
  const [amount, left] = [sum(shares), sum(open.map((part) => part.amount))];
  if (equals(amount, left) && open.every((part) => equals(at(shares, part.index), part.amount)))
    return open.map(({ value }) => value);
  const values = open.map((part) =>
    isZero(at(shares, part.index))
      ? minor.zero
      : minor.share(part.value, at(shares, part.index), part.amount),
  );
  return addingUpTo(minor.share(sum(open.map(({ value }) => value)), amount, left), values, open, shares);
}
