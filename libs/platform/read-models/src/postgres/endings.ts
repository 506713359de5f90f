import { givenRows, type Connection } from '@counterfoil/postgres';

/** Ends the current rows of each position. Where a position is ended twice, the first counts. */
export async function endRows(
  connection: Connection,
  { table, book }: { table: 'entries' | 'postings' | 'prices'; book: string },
  endings: { position: number; until: number }[],
): Promise<void> {
  if (endings.length === 0) return;
  const firsts = new Map(endings.toReversed().map((ending) => [ending.position, ending]));
  const given = givenRows({ position: 'bigint', until: 'bigint' }, [...firsts.values()]);
  await connection.query(
    `UPDATE ${table} AS held SET until = given.until FROM ${given.table}
     WHERE held.book = $1 AND held.position = ANY ($2) AND held.position = given.position AND held.until IS NULL`,
    [book, ...given.values],
  );
}
