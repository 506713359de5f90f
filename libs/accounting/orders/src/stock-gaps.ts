/** The amounts by which stock rightly differs from the inventory accounts. */
import type { IsoDate } from '@counterfoil/calendar';
import { isZero, negate, type Quantity } from '@counterfoil/money';
import { bills, invoices } from '@counterfoil/open-items';
import {
  addTo,
  each,
  lineOf,
  through,
  type HistoryStep,
  type RecordSource,
  type Summary,
  type SummaryLine,
} from '@counterfoil/records';
import { itemMovementsOf, movementSets, type MovementSet } from '@counterfoil/stock';
import { orders, type OrderStep } from './order';

export type StockGap = 'receivedNotBilled' | 'billedNotReceived' | 'notYetRecognised';

const gapSummary: Summary<[StockGap]> = { name: 'stock-gaps' };

const gapLines = (gap: StockGap, date: IsoDate, value: Quantity = '0'): SummaryLine[] =>
  isZero(value) ? [] : [lineOf(gapSummary, [gap], date, '0', value)];

/** `notBefore` is the document's own date. */
export const gapLinesOfOrder = (steps: OrderStep[], notBefore: IsoDate): SummaryLine[] =>
  steps.flatMap((step) =>
    (['receivedNotBilled', 'billedNotReceived'] as const).flatMap((gap) =>
      gapLines(gap, step.date < notBefore ? notBefore : step.date, step[gap]),
    ),
  );

export const gapLinesOfTrade = (steps: HistoryStep[], notBefore: IsoDate): SummaryLine[] =>
  steps.flatMap(({ date, unrecognised }) =>
    gapLines('notYetRecognised', date < notBefore ? notBefore : date, unrecognised),
  );

export function gapLinesOfMovements(set: MovementSet): SummaryLine[] {
  const { billedOn, date } = set;
  if (billedOn === undefined || billedOn >= date) return [];
  return itemMovementsOf(set).flatMap(({ value }) => [
    ...gapLines('billedNotReceived', billedOn, value),
    ...gapLines('billedNotReceived', date, negate(value)),
  ]);
}

/** At the end of a day. */
export async function stockGaps(
  records: RecordSource,
  to: IsoDate | undefined,
): Promise<Map<StockGap, Quantity>> {
  const summed = await records.summary?.(gapSummary, through(to));
  if (summed !== undefined) return new Map(summed.map(({ key: [gap], value }) => [gap, value]));
  const gaps = new Map<StockGap, Quantity>();
  const counts = ({ date }: { date: IsoDate }): boolean => to === undefined || date <= to;
  for await (const { history } of each(records.scan(orders, { to })))
    for (const step of history.filter(counts))
      for (const gap of ['receivedNotBilled', 'billedNotReceived'] as const) addTo(gaps, gap, step[gap]);
  for (const kind of [invoices, bills])
    for await (const { history } of each(records.scan(kind, { to })))
      for (const { unrecognised = '0' } of history.filter(counts))
        addTo(gaps, 'notYetRecognised', unrecognised);
  if (to !== undefined)
    for await (const set of each(records.scan(movementSets, { from: to })))
      if (set.billedOn !== undefined && set.billedOn <= to && set.date > to)
        for (const { value } of itemMovementsOf(set)) addTo(gaps, 'billedNotReceived', value);
  return gaps;
}
