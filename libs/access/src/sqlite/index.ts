import { closeSync, openSync } from 'node:fs';
import { openDurable, settle } from '@counterfoil/sqlite';
import type { Tables, TableSchema } from '../tables';

export function openSqliteTables(file: string, { definition }: TableSchema): Tables {
  // SQLite gives its side files the same mode.
  closeSync(openSync(file, 'a', 0o600));
  const database = openDurable(file, { version: 1, definition });
  return {
    query: <Row extends object>(sql: string, values: unknown[] = []) =>
      settle(() => {
        const statement = database.prepare<[object], Row>(sql);
        const named = Object.fromEntries(values.map((value, index) => [index + 1, value]));
        if (statement.reader) return statement.all(named);
        statement.run(named);
        return [];
      }),
    isShared: false,
    close: () => settle(() => void database.close()),
  };
}
