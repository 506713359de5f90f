/**
 * Which books have moved. An append marks its book's row with its transaction's id, and a cursor is the snapshot
 * of the last look. What that could not see is exactly what has committed since, in whatever order, so there is
 * no sequence to have gaps in, and a long transaction holds nobody up.
 */
import { prepared, type Postgres } from '@counterfoil/postgres';
import type { Moves } from '@counterfoil/runtime';

interface Look {
  server: string;
  snapshot: string;
  heads: Record<string, number> | null;
}

const look = (condition: string): string => `
  SELECT extract(epoch FROM pg_postmaster_start_time())::text AS server, pg_current_snapshot()::text AS snapshot,
         (SELECT json_object_agg(book, last_position) FROM streams WHERE ${condition}) AS heads`;
const lookAtAll = look('true');
/** The upper bound passes over the ids of another server, which a restored dump brings along. */
const lookSince = look(
  '(moved_by >= $1::xid8 AND moved_by < pg_snapshot_xmax(pg_current_snapshot())) OR moved_by = ANY ($2::xid8[])',
);

export async function movedSince(database: Postgres, cursor: string | undefined): Promise<Moves> {
  const [era, snapshot] = cursor?.split(' ') ?? [];
  const [, firstUnseen, underWay = ''] = snapshot?.split(':') ?? [];
  const { rows } = await (firstUnseen === undefined
    ? database.query<Look>(lookAtAll)
    : database.query<Look>(prepared(lookSince), [firstUnseen, `{${underWay}}`]));
  const [found] = rows;
  if (found === undefined) throw new Error('PostgreSQL gave no snapshot');
  // After a crash or a failover, ids that the old snapshot took for finished can be given out again.
  const eraNow = `${found.server}/${database.lostConnections}`;
  if (era !== undefined && era !== eraNow) return movedSince(database, undefined);
  return { heads: new Map(Object.entries(found.heads ?? {})), cursor: `${eraNow} ${found.snapshot}` };
}
