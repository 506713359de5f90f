import { sql, type SqlBool } from 'kysely';
import type { Queries } from './tables';

/** The rows of the index `schedules_due`. A query uses a partial index only if it spells its condition out. */
const isActiveSchedule = sql<SqlBool>`kind = 'schedule' and state = 'active' and until is null`;

/** The `sort` of an active schedule is the instant at which it is due. */
export async function readBooksDue(queries: Queries, time: string): Promise<string[]> {
  const rows = await queries
    .selectFrom('records')
    .select('book')
    .where(isActiveSchedule)
    .where('sort', '<=', time)
    .orderBy('sort')
    .execute();
  return [...new Set(rows.map(({ book }) => book))];
}
