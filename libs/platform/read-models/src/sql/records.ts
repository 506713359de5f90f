import type { RecordAction } from '@counterfoil/ledger';
import type { RecordFilter, RecordSource, RecordVersion } from '@counterfoil/records';
import { sql, type SqlBool } from 'kysely';
import { pagesOf, type BookView } from './book-view';
import { validAt, type Tables } from './tables';

type Found = Pick<Tables['records'], 'sort' | 'id' | 'record'>;

export function recordsOf(view: BookView): RecordSource {
  return {
    async get<Kept>({ name }: { name: string }, id: string) {
      const [row] = await findRecords(view, name, { id }, 1);
      return row && (JSON.parse(row.record) as Kept);
    },
    async page<Kept>({ name }: { name: string }, filter: RecordFilter, limit: number) {
      const rows = await findRecords(view, name, filter, limit + 1);
      const last = rows.length > limit ? rows[limit - 1] : undefined;
      return {
        records: rows.slice(0, limit).map(({ record }) => JSON.parse(record) as Kept),
        next: last && ([last.sort, last.id] as [string, string]),
      };
    },
    async *scan<Kept>({ name }: { name: string }, filter: RecordFilter = {}) {
      const pages = pagesOf<Found>({ first: 500, most: 2_000 }, (limit, last) =>
        findRecords(view, name, last ? { ...filter, after: [last.sort, last.id] } : filter, limit),
      );
      for await (const rows of pages) yield rows.map(({ record }) => JSON.parse(record) as Kept);
    },
    async history<Kept>({ name }: { name: string }, id: string) {
      const rows = await view.read('records', (queries) =>
        queries
          .selectFrom('records')
          .select(['since', 'action', 'recorded_at', 'actor', 'record'])
          .where((is) => is.and({ book: view.book, kind: name, id }))
          .where('since', '<=', view.position)
          .orderBy('since')
          .execute(),
      );
      return rows.map(({ since, action, recorded_at, actor, record }): RecordVersion<Kept> => ({
        position: since,
        action: action as RecordAction,
        recordedAt: recorded_at,
        actor,
        record: JSON.parse(record) as Kept,
      }));
    },
  };
}

function findRecords(
  view: BookView,
  kind: string,
  filter: RecordFilter & { id?: string },
  limit: number,
): Promise<Found[]> {
  const { id, party, parent, number, states, from, to, openOn, search, after, newestFirst } = filter;
  return view.read('records', (queries) => {
    let query = queries
      .selectFrom('records')
      .select(['sort', 'id', 'record'])
      .where((is) => is.and({ book: view.book, kind, id, party, parent, number }))
      .where(validAt(view.position));
    if (filter.ids !== undefined) return query.where('id', 'in', filter.ids).limit(limit).execute();
    if (states !== undefined) query = query.where('state', 'in', states);
    if (from !== undefined) query = query.where('date', '>=', from);
    if (to !== undefined) query = query.where('date', '<=', to);
    if (openOn !== undefined) query = query.where(sql<SqlBool>`(closed is null or closed > ${openOn})`);
    if (search !== undefined) {
      const pattern = `%${search.toLowerCase().replace(/[!%_]/g, '!$&')}%`;
      query = query.where(sql<SqlBool>`text like ${pattern} escape '!'`);
    }
    if (after !== undefined)
      query = query.where(sql<SqlBool>`(sort, id) ${sql.raw(newestFirst ? '<' : '>')} (${sql.join(after)})`);
    // Asked for an order, a planner may walk its index instead of looking up the one record.
    if (id !== undefined || number !== undefined) return query.limit(limit).execute();
    const direction = newestFirst ? 'desc' : 'asc';
    return query.orderBy('sort', direction).orderBy('id', direction).limit(limit).execute();
  });
}
