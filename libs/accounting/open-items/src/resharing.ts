/**
 * A payment is shared over what is open on its day. An action that is entered behind it changes that, and with it the
 * tax that the payment made due and, under the cash method, the income. So the shares are worked out again by date.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { refuse, type Catalog } from '@counterfoil/ledger';
import { isZero, negate, subtract, withPlaces, type Quantity } from '@counterfoil/money';
import { upTo } from '@counterfoil/records';
import { holdBeyondOn, type CreditSettlement } from './credit-values';
import type { CreditNote } from './funds';
import { openParts, type Part } from './parts';
import { inDateOrder, setOffOf, type Resharing } from './replay';
import type { Settlement, Trade } from './trade';

/** Each day works through all the settlements again. */
const resharedDaysMax = 100;

const laterDates = ({ settlements }: Trade, date: IsoDate): IsoDate[] =>
  [...new Set(settlements.flatMap((own) => (own.date > date ? own.date : [])))].sort();

/** The dates of the settlements that an action of this date comes before. */
export function datesResharedBy(trade: Trade, date: IsoDate): IsoDate[] {
  const later = laterDates(trade, date);
  return later.length > resharedDaysMax || isZero(trade.gross) ? [] : later;
}

/** An action that lies behind more days than are shared again is taken only if it leaves every share as it is. */
export function checkFarBehind(trade: Trade, date: IsoDate, resharing: () => Resharing): void {
  const later = laterDates(trade, date);
  if (later.length <= resharedDaysMax || isZero(trade.gross)) return;
  const figures = (settlements: Settlement[]): string =>
    settlements
      .map(({ shares, values = [] }) => [...shares, ...values].map((figure) => withPlaces(figure, 0)).join())
      .join(' ');
  if (figures(inDateOrder(trade, trade.settlements, resharing())) === figures(trade.settlements)) return;
  refuse(
    'too_many_actions',
    `it would change what the payments of ${later.length} later days paid for, and at most ${resharedDaysMax} days are corrected; date it ${later.at(-resharedDaysMax - 1) ?? date} or later`,
    'date',
  );
}

/** What a credit of this date and amount finds open. Later payments make way for it, if they still fit afterwards. */
export function openToCredit(trade: Trade, date: IsoDate, amount: Quantity): Part[] {
  const fits = isZero(subtract(amount, upTo(amount, trade.open)));
  if (!fits || datesResharedBy(trade, date).length === 0) return openParts(trade);
  const settlements = trade.settlements.filter((own) => own.date <= date || own.credit);
  return openParts({ ...trade, settlements });
}

/** Brings a note in line with a credit that was divided again. All that it has beyond the open amount is set off. */
export function followCredit(
  note: CreditNote,
  trade: Trade,
  settlement: CreditSettlement,
  catalog: Catalog,
): void {
  holdBeyondOn(note, trade, settlement.credit, catalog);
  const { amount, value } = note;
  const allocation = { document: trade.id, number: trade.number, date: settlement.date, amount, value };
  note.allocations = setOffOf(settlement, trade.settlements) ? [allocation] : [];
}

function mirrorOf(settlement: Settlement): Settlement {
  const { amount, shares, values, exchange, bank, credit } = settlement;
  return {
    ...settlement,
    amount: negate(amount),
    shares: shares.map(negate),
    values: values?.map(negate),
    exchange: exchange && { ...exchange, values: exchange.values.map(negate) },
    bank: bank && { ...bank, shares: bank.shares.map(negate) },
    credit: credit && {
      ...credit,
      lines: credit.lines.map((line) => ({ ...line, cost: line.cost && negate(line.cost) })),
      beyond: credit.beyond.map(negate),
      beyondValues: credit.beyondValues.map(negate),
      loweredValues: credit.loweredValues.map(negate),
      exchange: credit.exchange && { ...credit.exchange, values: credit.exchange.values.map(negate) },
    },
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
  const upToDate = (settlements: Settlement[]): Settlement[] =>
    inDateOrder(
      trade,
      settlements.filter((own) => own.date <= date),
      resharing,
    );
  return [...before, ...upToDate(before).map(mirrorOf), ...upToDate(trade.settlements)];
}
