/**
 * A summary is a set of running totals that the document projector keeps, so that a report need not read every
 * document. A feature says which lines an event adds to its summaries, and how its report is made from their totals.
 */
import { addDays, endOfTime, type DateRange, type IsoDate } from '@counterfoil/calendar';
import type { Quantity } from '@counterfoil/money';
import type { Identified, RecordKind, RecordSource, Summary } from './kind';

export interface SummaryLine {
  summary: string;
  key: unknown;
  /** A line without one counts on every day. */
  date?: IsoDate;
  quantity: Quantity;
  value: Quantity;
}

export function lineOf<Key>(
  { name }: Summary<Key>,
  key: NoInfer<Key>,
  date?: IsoDate,
  quantity: Quantity = '0',
  value: Quantity = '0',
): SummaryLine {
  return { summary: name, key, date, quantity, value };
}

/** Without a day, all time. */
export const through = (date: IsoDate = endOfTime): DateRange =>
  date >= endOfTime ? {} : { end: addDays(date, 1) };

const idsPerRead = 500;

/** In no order. */
export async function recordsWithIds<Kept extends Identified>(
  records: Pick<RecordSource, 'scan'>,
  kind: RecordKind<Kept>,
  ids: string[],
): Promise<Kept[]> {
  const found: Kept[] = [];
  // One short of a page, so that the scan asks for no second one.
  for (let start = 0; start < ids.length; start += idsPerRead - 1)
    for await (const page of records.scan(kind, { ids: ids.slice(start, start + idsPerRead - 1) }))
      found.push(...page);
  return found;
}
