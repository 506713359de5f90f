import { isWithin, type DateRange, type IsoDate } from '@counterfoil/calendar';
import { Sum, type Quantity } from '@counterfoil/money';
import type { Summary, SummaryTotal } from '@counterfoil/records';
import type { SelectQueryBuilder } from 'kysely';
import { monthPeriod } from '../rows';
import type { BookView } from './book-view';
import type { Queries, Tables } from './tables';

/** Each line is totalled into all time and, if it has a date, into its month and its day. */
export const summaryPeriodsOf = (date: IsoDate | null): string[] =>
  date === null ? [''] : ['', monthPeriod(date), dayPeriod(date)];

const dayPeriod = (date: IsoDate): string => `D${date}`;

/**
 * Summaries are always current. The lines of the commands among this many last events are kept too, so that they can
 * be taken off again. A report as of an earlier position reads the documents.
 */
export const rewoundEventsMax = 2_000;

/** As `summary_changes` has it. The key is JSON. */
export type StoredLine = [
  summary: string,
  key: string,
  date: IsoDate | null,
  quantity: Quantity,
  value: Quantity,
];

type Row = Omit<Tables['summaries'], 'book' | 'summary'>;

/** See `RecordSource.summary`. */
export function readSummary<Key>(
  view: BookView,
  { name }: Summary<Key>,
  range: DateRange,
): Promise<SummaryTotal<Key>[] | undefined> {
  const { begin, end } = range;
  return view.read('records', async (queries, reached) => {
    const later = await linesAfter(queries, view, reached);
    if (later === undefined) return undefined;
    const totals = new Map<
      string,
      { key: string; date?: IsoDate; count: number; quantity: Sum; value: Sum }
    >();
    const add = (
      { key, count, quantity, value }: Omit<Row, 'period'>,
      sign: 1 | -1,
      date?: IsoDate,
    ): void => {
      const place = `${date ?? ''}${key}`;
      const total = totals.get(place) ?? { key, date, count: 0, quantity: new Sum(), value: new Sum() };
      total.count += sign * count;
      total.quantity.add(quantity, sign);
      total.value.add(value, sign);
      totals.set(place, total);
    };
    const rows = (from: string, to: string): ReturnType<typeof rowsBetween> =>
      rowsBetween(queries, view.book, name, from, to);
    if (begin !== undefined)
      for (const row of await rows(dayPeriod(begin), dayPeriod(end ?? '~')).execute())
        add(row, 1, row.period.slice(1));
    else {
      // Most questions are about a recent day, so what came after it is taken off the total of all time.
      let query = rows('', 'D');
      if (end?.endsWith('-01')) query = query.unionAll(rows(monthPeriod(end), 'N'));
      else if (end !== undefined)
        query = query
          .unionAll(rows(dayPeriod(end), dayPeriod(`${end.slice(0, 7)}~`)))
          .unionAll(rows(`${monthPeriod(end)}~`, 'N'));
      for (const row of await query.execute()) add(row, row.period === '' ? 1 : -1);
    }
    for (const [summary, key, date, quantity, value] of later)
      if (summary === name && (date === null ? begin === undefined : isWithin(date, range)))
        add({ key, count: 1, quantity, value }, -1, begin && (date ?? undefined));
    return [...totals.values()]
      .filter(({ count }) => count > 0)
      .map(({ key, date, count, quantity, value }) => ({
        ...{ key: JSON.parse(key) as Key, date, count },
        ...{ quantity: quantity.quantity, value: value.quantity },
      }));
  });
}

function rowsBetween(
  queries: Queries,
  book: string,
  summary: string,
  from: string,
  to: string,
): SelectQueryBuilder<Tables, 'summaries', Row> {
  return queries
    .selectFrom('summaries')
    .select(['period', 'key', 'count', 'quantity', 'value'])
    .where((is) => is.and({ book, summary }))
    .where('period', '>=', from)
    .where('period', '<', to);
}

/** Undefined if they are no longer kept, or if the view's position is inside a command. */
async function linesAfter(
  queries: Queries,
  { book, position }: BookView,
  reached: number,
): Promise<StoredLine[] | undefined> {
  if (position === reached) return [];
  if (position < reached - rewoundEventsMax) return undefined;
  const commands = await queries
    .selectFrom('summary_changes')
    .select(['since', 'lines'])
    .where('book', '=', book)
    .where('position', '>', position)
    .execute();
  if (commands.some(({ since }) => since <= position)) return undefined;
  return commands.flatMap(({ lines }) => JSON.parse(lines) as StoredLine[]);
}
