import { sql, type SqlBool } from 'kysely';
import type { DueHold } from '../read-models';
import type { Queries } from './tables';

/** The rows of the index `holds_due`. A query uses a partial index only if it spells its condition out. */
const isOpenHold = sql<SqlBool>`kind = 'hold' and state = 'open' and until is null`;

/** The `sort` of an open hold starts with the time at which it expires. */
export function readHoldsDue(
  queries: Queries,
  time: string,
  limit: number,
  after?: DueHold,
): Promise<DueHold[]> {
  return queries
    .selectFrom('records')
    .select(['sort', 'book', 'id'])
    .where(isOpenHold)
    .where('sort', '<', `${time}~`)
    .where(sql<SqlBool>`(sort, book) > (${after?.sort ?? ''}, ${after?.book ?? ''})`)
    .orderBy('sort')
    .orderBy('book')
    .limit(limit)
    .execute();
}
