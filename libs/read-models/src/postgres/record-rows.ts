import { givenRows, insertRows, type Connection } from '@counterfoil/postgres';
import type { RecordRow } from '../rows';
import { recordColumnNames, storedRecords } from '../sql/records';

const columns = Object.fromEntries(
  recordColumnNames.map((name) => [name, name === 'since' || name === 'until' ? 'bigint' : 'text']),
) as { [Name in (typeof recordColumnNames)[number]]: Name extends 'since' | 'until' ? 'bigint' : 'text' };

export async function writeRecords(
  connection: Connection,
  book: string,
  changes: RecordRow[],
): Promise<number> {
  if (changes.length === 0) return 0;
  const { rows, endings } = storedRecords(changes);
  const given = givenRows({ kind: 'text', id: 'text', until: 'bigint' }, endings);
  // OFFSET 0 keeps it to one probe of the index for each record, whatever the statistics say.
  await connection.query(
    `UPDATE records SET until = ended.until FROM (
       SELECT held.place, given.until FROM ${given.table}, LATERAL (
         SELECT ctid AS place FROM records
         WHERE book = $1 AND kind = given.kind AND id = given.id AND until IS NULL OFFSET 0) held
     ) ended WHERE records.ctid = ended.place`,
    [book, ...given.values],
  );
  await insertRows(connection, { table: 'records', book }, columns, rows);
  return 0;
}
