import { refuse } from '@counterfoil/ledger';
import { add, allocate, isZero, subtract, type Amount, type Quantity } from '@counterfoil/money';
import { at, equals, exceeds, isPositive, Minor, nameOf, sum } from '@counterfoil/records';
import { openParts, type Part } from './parts';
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
 * Each share's value in the book's currency, pro rata; a part's last share takes all the value left.
 * Undefined if the document is in the book's currency.
 */
export function carriedValues(
  { currency, bookCurrency }: Trade,
  open: Part[],
  shares: Quantity[],
): Quantity[] | undefined {
  if (currency === bookCurrency) return undefined;
  const minor = new Minor(bookCurrency);
  const closesAll = equals(sum(shares), sum(open.map(({ amount }) => amount)));
  const values = open.map(({ amount, value }, index) => {
    const share = shares[index] ?? '0';
    if (equals(share, amount)) return closesAll || !equals(amount, '0') ? value : minor.zero;
    return minor.share(value, share, amount);
  });
  if (!closesAll) return values;
  // Parts that cancel in the document's currency may leave a minor unit of the book's.
  const left = subtract(sum(open.map(({ value }) => value)), sum(values));
  const taker = shares.findIndex((share) => !isZero(share));
  return values.map((value, index) => (index === taker ? add(value, left) : value));
}
