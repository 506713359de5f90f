import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { sql, type Expression, type SqlBool } from 'kysely';
import type { BookView } from './book-view';
import { following, type Queries } from './tables';

export interface AmountRow {
  date: string;
  series: number;
  quantity: string;
  cost: string;
}

type KeyColumn = 'date' | 'position' | 'ordinal' | 'since' | 'until';

const pageSize = 10_000;

/** The postings after a key, in pages. Each page comes as one string, which costs the driver far less than rows. */
export async function* scanAmounts(
  queries: Queries,
  { book }: BookView,
  order: readonly KeyColumn[],
  condition: Expression<SqlBool>,
  after: (string | number)[] = order.map(() => 0),
): AsyncIterable<AmountRow[]> {
  const matching = order.reduce(
    (ordered, column) => ordered.orderBy(column),
    queries.selectFrom('postings').where('book', '=', book).where(condition),
  );
  for (let key = after; ; await yieldToOthers()) {
    const rest = matching.where(following([...order], key));
    const { packed } = await queries
      .selectFrom(rest.select(['date', 'series', 'quantity', 'cost']).limit(pageSize).as('page'))
      .select(
        sql<string | null>`string_agg(concat(date, ' ', series, ' ', quantity, ' ', cost), ' ')`.as('packed'),
      )
      .executeTakeFirstOrThrow();
    const rows = unpack(packed?.split(' ') ?? []);
    yield rows;
    if (rows.length < pageSize) return;
    const last = await rest
      .select(order)
      .limit(1)
      .offset(pageSize - 1)
      .executeTakeFirstOrThrow();
    key = order.map((column) => last[column] ?? 0);
  }
}

function unpack(fields: string[]): AmountRow[] {
  const rows: AmountRow[] = [];
  for (let at = 0; at < fields.length; at += 4) {
    rows.push({
      date: fields[at] ?? '',
      series: Number(fields[at + 1]),
      quantity: fields[at + 2] ?? '0',
      cost: fields[at + 3] ?? '0',
    });
  }
  return rows;
}
