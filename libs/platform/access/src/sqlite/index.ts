import { closeSync, openSync } from 'node:fs';
import { openDurable, settle, type SqliteDatabase } from '@counterfoil/sqlite';
import { InputError } from '@counterfoil/text';
import type { Tables, TableSchema } from '../tables';

export function openSqliteTables(file: string, { definition }: TableSchema): Tables {
  const database = open(file, definition);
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

function open(file: string, definition: string): SqliteDatabase {
  try {
    // SQLite gives its side files the same mode.
    closeSync(openSync(file, 'a', 0o600));
    return openDurable(file, { version: 1, definition });
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const advice = /NOTADB|CORRUPT/.test(code)
      ? '. It holds no books: restore it, or move it away to start without it'
      : '';
    throw new InputError(`cannot open ${file}: ${message}${advice}`);
  }
}
