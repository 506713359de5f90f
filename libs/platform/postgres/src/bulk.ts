import { binaryArray } from './binary-array';
import type { Connection } from './connection';

export type Columns = Record<string, 'text' | 'bigint'>;
export type RowOf<Shape extends Columns> = {
  [Name in keyof Shape]: (Shape[Name] extends 'text' ? string : number) | null;
};

/**
 * Rows as a table named `given`, for a FROM clause. Each column is one array parameter, which keeps any
 * number of rows under the limit of 65,535 parameters. They are numbered from $2; $1 is left for the book.
 */
export function givenRows<Shape extends Columns>(
  columns: Shape,
  rows: RowOf<Shape>[],
): { table: string; names: string; values: Buffer[] } {
  const arrays = Object.values(columns).map((type, index) => `$${index + 2}::${type}[]`);
  const names = Object.keys(columns).join(', ');
  return {
    table: `unnest(${arrays.join(', ')}) AS given (${names})`,
    names,
    values: Object.entries(columns).map(([name, type]) =>
      binaryArray(
        type,
        rows.map((row) => row[name]),
      ),
    ),
  };
}

/** Inserts rows of one book. `onConflict` is the clause of that name, whole. */
export async function insertRows<Shape extends Columns>(
  connection: Connection,
  into: { table: string; book: string; onConflict?: string },
  columns: Shape,
  rows: RowOf<Shape>[],
): Promise<void> {
  if (rows.length === 0) return;
  const { table, names, values } = givenRows(columns, rows);
  await connection.query(
    `INSERT INTO ${into.table} (book, ${names}) SELECT $1, given.* FROM ${table} ${into.onConflict ?? ''}`,
    [into.book, ...values],
  );
}
