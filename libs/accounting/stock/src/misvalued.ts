/** Finds the stock that release 0.1.0 left at a wrong value, because it costed movements in the order of their entry. */
import type { IsoDate } from '@counterfoil/calendar';
import { add, isZero, type Quantity } from '@counterfoil/money';
import { bills, creditNotes, invoices } from '@counterfoil/open-items';
import {
  addTo,
  each,
  sum,
  type Identified,
  type Minor,
  type RecordKind,
  type RecordSource,
} from '@counterfoil/records';
import { inOrder, nothingHeld, type ItemMovement } from './costing';
import { itemMovementsOf, movementSets } from './ledgers';
import { correctionsOf, netted } from './moving-average';
import { withCosting, type RecordLookup } from './released-costing';
import { stockDocuments } from './stock-document';
import { releasedGoodsSummary } from './stock-lines';

export interface MisvaluedItem {
  item: string;
  quantity: Quantity;
  value: Quantity;
  rightValue: Quantity;
}

export interface MisvaluedStock {
  /** The items whose value on the date is not what their movements give in date order. */
  misvalued: MisvaluedItem[];
  /** The body of a `POST /stock-documents` that corrects them, unless only locked days are left wrong. */
  correction?: { type: 'revaluation'; lines: { item: string }[] };
}

export async function misvaluedStock(
  records: RecordSource,
  minor: Minor,
  to: IsoDate | undefined,
  firstOpenDay?: IsoDate,
): Promise<MisvaluedStock> {
  const histories = await releasedHistories(records);
  if (histories.size === 0) return { misvalued: [] };
  const find = await lookupIn(records);
  const counts = ({ date }: { date: IsoDate }): boolean => to === undefined || date <= to;
  const misvalued: MisvaluedItem[] = [];
  const lines: { item: string }[] = [];
  for (const [item, movements] of histories) {
    const corrections = correctionsOf(nothingHeld, withCosting(inOrder(movements), find, ''), minor);
    const lacking = sum(corrections.filter(counts).map(({ value }) => value));
    if (isZero(lacking)) continue;
    const own = movements.filter(counts);
    const value = minor.sum(own.map((movement) => movement.value));
    misvalued.push({
      item,
      quantity: sum(own.map(({ quantity }) => quantity)),
      value,
      rightValue: add(value, lacking),
    });
    const byDay = new Map<IsoDate, Quantity>();
    for (const correction of netted(corrections, firstOpenDay))
      addTo(byDay, correction.date, correction.value);
    if (![...byDay.values()].every(isZero)) lines.push({ item });
  }
  return { misvalued, correction: lines.length > 0 ? { type: 'revaluation', lines } : undefined };
}

/** All movements of each item that has any from the release. */
async function releasedHistories(records: RecordSource): Promise<Map<string, ItemMovement[]>> {
  const histories = new Map<string, ItemMovement[]>();
  if ((await records.summary?.(releasedGoodsSummary, {}))?.length === 0) return histories;
  for await (const set of each(records.scan(movementSets)))
    for (const { item, costing } of itemMovementsOf(set)) if (costing === undefined) histories.set(item, []);
  if (histories.size > 0)
    for await (const set of each(records.scan(movementSets)))
      for (const movement of itemMovementsOf(set)) histories.get(movement.item)?.push(movement);
  return histories;
}

async function lookupIn(records: RecordSource): Promise<RecordLookup> {
  const found = new Map<string, Identified>();
  for (const kind of [stockDocuments, bills, invoices, creditNotes] as RecordKind[])
    for await (const record of each(records.scan(kind))) found.set(record.id, record);
  return <Kept extends Identified>(_kind: RecordKind<Kept>, id: string) => found.get(id) as Kept | undefined;
}
