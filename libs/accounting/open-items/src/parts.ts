/** Payments and credits are shared over a document's parts: each line's net, and each piece of its tax. */
import type { Activity } from '@counterfoil/ledger';
import { absolute, add, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { at, exceeds, Minor, sum } from '@counterfoil/records';
import type { OpenItem, LineTax, Priced, Settlement, Trade, TradeLine } from './trade';

export interface Part {
  index: number;
  lineIndex: number;
  line: TradeLine;
  /** `cost` is unrecoverable tax. `reverse` is the negative amount that offsets tax under reverse charge. */
  type: 'net' | 'tax' | 'cost' | 'reverse';
  tax?: LineTax;
  account: string;
  amount: Quantity;
  /** In the book's currency, at the document's rate. */
  value: Quantity;
}

export function partsOf({
  lines,
  gross,
  currency,
  bookCurrency,
  rate = '1',
}: Priced & Pick<OpenItem, 'currency' | 'bookCurrency' | 'rate'>): Part[] {
  const parts: Part[] = [];
  for (const [lineIndex, line] of lines.entries()) {
    const part = (type: Part['type'], account: string, amount: Quantity, tax?: LineTax): void => {
      if (type === 'net' || !isZero(amount))
        parts.push({ index: parts.length, lineIndex, line, type, tax, account, amount, value: amount });
    };
    part('net', line.account, line.net);
    for (const tax of line.taxes) {
      part('tax', tax.account, subtract(tax.amount, tax.unrecoverable ?? '0'), tax);
      part('cost', line.account, tax.unrecoverable ?? '0', tax);
      if (tax.reverseAccount !== undefined) part('reverse', tax.reverseAccount, negate(tax.amount), tax);
    }
  }
  if (currency === bookCurrency) return parts;
  const minor = new Minor(bookCurrency);
  for (const part of parts) part.value = fixedValueOf(part, minor) ?? minor.times(part.amount, rate);
  // The total is converted once, and the largest line takes what rounding leaves.
  const [first, ...nets] = parts.filter(({ type, line }) => type === 'net' && line.fixedValue === undefined);
  const largest =
    first &&
    nets.reduce((most, part) => (exceeds(absolute(part.amount), absolute(most.amount)) ? part : most), first);
  if (largest)
    largest.value = add(
      largest.value,
      subtract(minor.times(gross, rate), minor.sum(parts.map(({ value }) => value))),
    );
  return parts;
}

/** Of the parts, the net that has the largest of these amounts, if any has one. */
export function largestNet(parts: Part[], amounts: Quantity[]): Part | undefined {
  const size = ({ index }: Part): Quantity => absolute(at(amounts, index));
  return parts
    .filter((part) => part.type === 'net' && !isZero(size(part)))
    .reduce<Part | undefined>(
      (most, part) => (most && !exceeds(size(part), size(most)) ? most : part),
      undefined,
    );
}

/** The values of these amounts of the parts, of which the largest line takes what they lack of the total. */
export function addingUpTo(
  total: Quantity,
  values: Quantity[],
  parts: Part[],
  amounts: Quantity[],
): Quantity[] {
  const taker = largestNet(parts, amounts)?.index ?? amounts.findIndex((amount) => !isZero(amount));
  const lacking = subtract(total, sum(values));
  return values.map((value, index) => (index === taker ? add(value, lacking) : value));
}

function fixedValueOf({ type, line, tax }: Part, minor: Minor): Quantity | undefined {
  if (tax === undefined) return line.fixedValue;
  if (tax.fixedValue === undefined) return undefined;
  const lost = minor.share(tax.fixedValue, tax.unrecoverable ?? '0', tax.amount);
  return type === 'cost' ? lost : subtract(tax.fixedValue, lost);
}

export const carried = ({ values, shares }: Settlement, index: number): Quantity =>
  at(values ?? shares, index);

/** What a payment's share of a part was worth on its own day. */
export const funded = (settlement: Settlement, index: number): Quantity =>
  settlement.exchange?.values[index] ?? carried(settlement, index);

/** Its cash-flow activity, if that is not operating, as tax is. */
export const activityOf = ({ type, line }: Part): Activity | undefined =>
  type === 'net' || type === 'cost' ? line.activity : undefined;

/**
 * No money ever moves for a document that comes to zero: its negative lines pay for the others. So it counts as
 * paid from the start, which the cash method and tax that is due on payment wait for.
 */
function withOwnOffset(trade: Trade): Trade {
  if (!isZero(trade.gross)) return trade;
  const parts = partsOf(trade);
  const offset: Settlement = {
    type: 'payment',
    date: trade.date,
    amount: '0',
    shares: parts.map(({ amount }) => amount),
    values: parts.map(({ value }) => value),
    account: trade.accounts.control,
  };
  return { ...trade, settlements: [offset, ...trade.settlements] };
}

/** A credit's exchange difference posts as a payment of nothing would. */
function withOwnExchange(settlement: Settlement): Settlement | Settlement[] {
  const { date, credit } = settlement;
  if (credit?.exchange === undefined) return settlement;
  const { account, values } = credit.exchange;
  const none = values.map(() => '0');
  return [
    settlement,
    {
      type: 'payment',
      date,
      amount: '0',
      shares: none,
      values,
      account,
      exchange: { account, values: none },
    },
  ];
}

/** The document with the payments that it implies, for which no money moves. */
export function withImpliedPayments(given: Trade): Trade {
  const trade = withOwnOffset(given);
  return trade.settlements.some(({ credit }) => credit?.exchange)
    ? { ...trade, settlements: trade.settlements.flatMap(withOwnExchange) }
    : trade;
}

export const isCostOfGoods = ({ side }: Trade, { line, type }: Part): boolean =>
  side === 'purchase' && (line.stock ?? line.addedCost) !== undefined && (type === 'net' || type === 'cost');

/** The parts with what is still open of each. */
export function openParts(trade: Trade): Part[] {
  const { settlements } = withImpliedPayments(trade);
  return partsOf(trade).map((part) => {
    for (const settlement of settlements) {
      part.amount = subtract(part.amount, at(settlement.shares, part.index));
      part.value = subtract(part.value, carried(settlement, part.index));
    }
    return part;
  });
}

/** The account in which a part waits for payment, if it is tax that falls due only then. */
export function pendingAccountOf({ type, tax }: Part): string | undefined {
  return type === 'tax' ? tax?.pendingAccount : type === 'reverse' ? tax?.pendingReverseAccount : undefined;
}
