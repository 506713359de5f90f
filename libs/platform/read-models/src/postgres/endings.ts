import { givenRows, type Connection } from '@counterfoil/postgres';

/** Ends the current rows of each position. Where a position is ended twice, the first counts. */
export async function endRows(
  connection: Connection,
  table: 'entries' | 'postings' | 'prices',
  endings: { book: string; position: number; until: number }[],
): Promise<void> {
  if (endings.length === 0) return;
  const firsts = new Map(endings.toReversed().map((ending) => [`${ending.book} ${ending.position}`, ending]));
  const given = givenRows({ book: 'text', position: 'bigint', until: 'bigint' }, [...firsts.values()]);
  // OFFSET 0 keeps it to one probe of the index for each position, whatever the statistics say.
  await connection.query(
    `UPDATE ${table} SET until = ended.until FROM (
       SELECT held.place, given.until FROM ${given.table}, LATERAL (
         SELECT ctid AS place FROM ${table} WHERE book = given.book AND position = given.position AND until IS NULL OFFSET 0) held
       OFFSET 0
     ) ended WHERE ${table}.ctid = ended.place`,
    given.values,
  );
}
