/**
 * A payment is shared over what is open on its day. An action that is entered behind it changes that, and with it the
 * tax that the payment made due and, under the cash method, the income. So the shares are worked out again by date.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { add, allocate, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { at, Minor, sum, upTo } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import { openParts, partsOf, type Part } from './parts';
import { carriedValues, sharesOf } from './settlements';
import type { Settlement, Trade, TradeLine } from './trade';

export interface Resharing {
  /** The lines of the credit note that a settlement applies, if it applies one. */
  creditFor: (settlement: Settlement) => TradeLine[];
  /** Whether it was shared beside one that has since been reversed. A reversal leaves the others as they are. */
  isKept: (settlement: Settlement) => boolean;
}

/** Each day works through all the settlements again. */
const resharedDaysMax = 100;

/** A credit names its lines. Every other settlement is spread over what is open. */
const isSpread = ({ credit }: Settlement): boolean => credit === undefined;

const laterDates = ({ settlements }: Trade, date: IsoDate): IsoDate[] =>
  [...new Set(settlements.flatMap((own) => (own.date > date ? own.date : [])))].sort();

/** The dates of the settlements that an action of this date comes before. */
export function datesResharedBy(trade: Trade, date: IsoDate): IsoDate[] {
  const later = laterDates(trade, date);
  return later.length > resharedDaysMax || isZero(trade.gross) ? [] : later;
}

export function warnIfNotReshared(trade: Trade, date: IsoDate): void {
  const warning = `An action was entered behind more than ${resharedDaysMax} days of payments, which keep their shares of the lines and taxes`;
  if (laterDates(trade, date).length > resharedDaysMax && !trade.warnings?.includes(warning))
    (trade.warnings ??= []).push(warning);
}

/** What a credit of this date and amount finds open. Later payments make way for it, if they still fit afterwards. */
export function openToCredit(trade: Trade, date: IsoDate, amount: Quantity): Part[] {
  const fits = isZero(subtract(amount, upTo(amount, trade.open)));
  if (!fits || datesResharedBy(trade, date).length === 0) return openParts(trade);
  const settlements = trade.settlements.filter((own) => own.date <= date || !isSpread(own));
  return openParts({ ...trade, settlements });
}

/** The same settlements, each with the shares that it has in date order. */
export function inDateOrder(
  trade: Trade,
  settlements: Settlement[],
  { creditFor, isKept }: Resharing,
): Settlement[] {
  const isReshared = (own: Settlement): boolean => isSpread(own) && !isKept(own);
  const open = partsOf(trade);
  const take = (shares: Quantity[]): void => {
    for (const part of open) part.amount = subtract(part.amount, at(shares, part.index));
  };
  const reshared = new Map<Settlement, Quantity[]>();
  const byDate = [...settlements].sort((a, b) => compareText(a.date, b.date));
  for (const settlement of byDate) {
    const shares = isReshared(settlement)
      ? sharesOf(trade, open, settlement.amount, creditFor(settlement))
      : settlement.shares;
    take(shares);
    if (isReshared(settlement)) reshared.set(settlement, shares);
    else if (settlement.credit) moveOverpaid(trade, open, reshared, creditFor(settlement));
  }
  const valued = new Map<Settlement, Settlement>();
  const standing = settlements.filter((own) => !isReshared(own));
  const left = openParts({ ...trade, settlements: standing });
  for (const [settlement, shares] of reshared) {
    const own = withShares(trade, settlement, left, shares);
    valued.set(settlement, own);
    for (const part of left) {
      part.amount = subtract(part.amount, at(shares, part.index));
      part.value = subtract(part.value, at(own.values ?? shares, part.index));
    }
  }
  return settlements.map((own) => valued.get(own) ?? own);
}

/** What had been paid for parts that are now credited goes to the parts that are still open. */
function moveOverpaid(
  trade: Trade,
  open: Part[],
  reshared: Map<Settlement, Quantity[]>,
  credited: TradeLine[],
): void {
  const whole = partsOf(trade);
  const stillOpen = ({ amount, index }: Part): Quantity => upTo(amount, whole[index]?.amount ?? '0');
  for (const [settlement, shares] of [...reshared].reverse()) {
    const back = open.map((part) => upTo(subtract(stillOpen(part), part.amount), at(shares, part.index)));
    if (back.every(isZero)) continue;
    for (const part of open) part.amount = add(part.amount, at(back, part.index));
    const room = open.map((part) => ({ ...part, amount: stillOpen(part) }));
    const moved = sharesOf(trade, room, sum(back), credited);
    for (const part of open) part.amount = subtract(part.amount, at(moved, part.index));
    reshared.set(
      settlement,
      shares.map((share, index) => add(subtract(share, at(back, index)), at(moved, index))),
    );
  }
}

function withShares(trade: Trade, settlement: Settlement, open: Part[], shares: Quantity[]): Settlement {
  const { exchange, bank } = settlement;
  const spread = (figures: Quantity[], currency: string): Quantity[] =>
    allocate(sum(figures), shares, new Minor(currency).places);
  return {
    ...settlement,
    shares,
    values: carriedValues(trade, open, shares),
    exchange: exchange && { ...exchange, values: spread(exchange.values, trade.bookCurrency) },
    bank: bank && { ...bank, shares: spread(bank.shares, bank.currency) },
  };
}

function mirrorOf(settlement: Settlement): Settlement {
  const { amount, shares, values, exchange, bank } = settlement;
  return {
    ...settlement,
    amount: negate(amount),
    shares: shares.map(negate),
    values: values?.map(negate),
    exchange: exchange && { ...exchange, values: exchange.values.map(negate) },
    bank: bank && { ...bank, shares: bank.shares.map(negate) },
  };
}

/**
 * Settlements that add up to all that was posted `before` the action, and to what the action changes by the end of
 * a day. They serve to post that day's difference, and are never stored.
 */
export function changedUpTo(
  trade: Trade,
  before: Settlement[],
  date: IsoDate,
  resharing: Resharing,
): Settlement[] {
  const spreadBy = (settlements: Settlement[]): Settlement[] =>
    inDateOrder(
      trade,
      settlements.filter((own) => own.date <= date),
      resharing,
    ).filter(isSpread);
  return [
    ...trade.settlements.filter((own) => !isSpread(own)),
    ...before.filter(isSpread),
    ...spreadBy(before).map(mirrorOf),
    ...spreadBy(trade.settlements),
  ];
}
