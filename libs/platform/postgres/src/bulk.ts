import { binaryArray } from './binary-array';
import type { Connection } from './connection';
import { prepared } from './prepared';

interface ColumnValues {
  text: string;
  bigint: number;
  bytea: Uint8Array;
}

export type Columns = Record<string, keyof ColumnValues>;
export type RowOf<Shape extends Columns> = {
  [Name in keyof Shape]: ColumnValues[Shape[Name]] | null;
};

/**
 * Rows as a table named `given`, for a FROM clause. Each column is one array parameter, which keeps any
 * number of rows under the limit of 65,535 parameters. They are numbered from `first`.
 */
export function givenRows<Shape extends Columns>(
  columns: Shape,
  rows: RowOf<Shape>[],
  first = 1,
): { table: string; names: string; values: Buffer[] } {
  const arrays = Object.values(columns).map((type, index) => `$${index + first}::${type}[]`);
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

/** Rows on their way into a table. */
export interface Insertion {
  rowCount: number;
  statement(firstParameter: number): { text: string; values: Buffer[] };
}

/** `onConflict` is the clause of that name, whole. */
export function insertion<Shape extends Columns>(
  into: { table: string; onConflict?: string },
  columns: Shape,
  rows: RowOf<Shape>[],
): Insertion {
  return {
    rowCount: rows.length,
    statement(first) {
      const { table, names, values } = givenRows(columns, rows, first);
      return {
        text: `INSERT INTO ${into.table} (${names}) SELECT * FROM ${table} ${into.onConflict ?? ''}`,
        values,
      };
    },
  };
}

/** Inserts into several tables with one statement. */
export async function insertAll(connection: Connection, insertions: Insertion[]): Promise<void> {
  const values: Buffer[] = [];
  const parts = insertions
    .filter(({ rowCount }) => rowCount > 0)
    .map((one, index) => {
      const statement = one.statement(values.length + 1);
      values.push(...statement.values);
      return `part${index} AS (${statement.text})`;
    });
  if (parts.length > 0) await connection.query(prepared(`WITH ${parts.join(', ')} SELECT`), values);
}

export function insertRows<Shape extends Columns>(
  connection: Connection,
  ...rows: Parameters<typeof insertion<Shape>>
): Promise<void> {
  return insertAll(connection, [insertion(...rows)]);
}
