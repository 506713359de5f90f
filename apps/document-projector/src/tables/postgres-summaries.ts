import { hash } from 'node:crypto';
import { add } from '@counterfoil/money';
import {
  givenRows,
  insertAll,
  insertion,
  prepared,
  type Connection,
  type Postgres,
} from '@counterfoil/postgres';
import type { MemoStore, SummaryChanges, SummaryRow } from './summary-rows';

type BookChanges = SummaryChanges & { book: string };
/** A key can be longer than an index allows, so its hash stands for it there. */
type BookTotal = SummaryRow & { book: string; key_hash: string };

const placeColumns = { book: 'text', summary: 'text', period: 'text', key_hash: 'text' } as const;

export function postgresMemoStore(database: Postgres): MemoStore {
  return {
    async memos(wanted) {
      const given = givenRows(
        { book: 'text', id: 'text' },
        wanted.flatMap(({ book, ids }) => ids.map((id) => ({ book, id }))),
        2,
      );
      // One statement, so that the memos are those of the positions.
      const { rows } = await database.query<{ book: string; id: string | null; memo: string }>(
        prepared(`SELECT given.book, given.id, held.memo FROM ${given.table}, LATERAL (
             SELECT memo FROM summary_memos WHERE book = given.book AND id = given.id OFFSET 0) held
           UNION ALL
           SELECT books.book, NULL, held.position::text FROM unnest($1::text[]) AS books (book), LATERAL (
             SELECT position FROM checkpoints WHERE book = books.book AND projection = 'records' OFFSET 0) held`),
        [wanted.map(({ book }) => book), ...given.values],
      );
      const found = new Map(
        wanted.map(({ book }) => [book, { position: 0, memos: new Map<string, string>() }]),
      );
      for (const { book, id, memo } of rows) {
        const own = found.get(book);
        if (id !== null) own?.memos.set(id, memo);
        else if (own !== undefined) own.position = Number(memo);
      }
      return wanted.map(({ book }) => {
        const { position = 0, memos = [] } = found.get(book) ?? {};
        return { position, memos: new Map(memos) };
      });
    },
  };
}

export async function writeSummaries(connection: Connection, books: BookChanges[]): Promise<void> {
  await insertAll(connection, [
    insertion(
      {
        table: 'summaries',
        onConflict: `ON CONFLICT (book, summary, period, key_hash)
          DO UPDATE SET count = excluded.count, quantity = excluded.quantity, value = excluded.value`,
      },
      { ...placeColumns, key: 'text', count: 'bigint', quantity: 'text', value: 'text' },
      await newTotals(connection, books),
    ),
    insertion(
      { table: 'summary_changes' },
      { book: 'text', position: 'bigint', since: 'bigint', lines: 'text' },
      books.flatMap(({ book, commands }) => commands.map((command) => ({ book, ...command }))),
    ),
    insertion(
      { table: 'summary_memos', onConflict: 'ON CONFLICT (book, id) DO UPDATE SET memo = excluded.memo' },
      { book: 'text', id: 'text', memo: 'text' },
      books.flatMap(({ book, memos }) => memos.map((memo) => ({ book, ...memo }))),
    ),
    forgetting(books.filter(({ commands, forgetThrough }) => commands.length > 0 && forgetThrough > 0)),
  ]);
}

function forgetting(books: BookChanges[]): ReturnType<typeof insertion> {
  return {
    rowCount: books.length,
    statement(first) {
      const rows = books.map(({ book, forgetThrough }) => ({ book, position: forgetThrough }));
      const { table, values } = givenRows({ book: 'text', position: 'bigint' }, rows, first);
      const text = `DELETE FROM summary_changes WHERE ctid = ANY (ARRAY(
        SELECT held.place FROM ${table}, LATERAL (
          SELECT ctid AS place FROM summary_changes WHERE book = given.book AND position <= given.position OFFSET 0) held))`;
      return { text, values };
    },
  };
}

/** Amounts are added here, by the same code as everywhere else. The checkpoints' locks keep others out meanwhile. */
async function newTotals(connection: Connection, books: BookChanges[]): Promise<BookTotal[]> {
  const changes = books.flatMap(({ book, totals }) =>
    totals.map((total): BookTotal => ({
      ...total,
      book,
      key_hash: hash('sha256', total.key, 'base64').slice(0, 22),
    })),
  );
  if (changes.length === 0) return [];
  const places = givenRows(placeColumns, changes);
  const { rows } = await connection.query<Omit<BookTotal, 'key'>>(
    prepared(`SELECT given.*, held.* FROM ${places.table}, LATERAL (
       SELECT count, quantity, value FROM summaries
       WHERE book = given.book AND summary = given.summary AND period = given.period AND key_hash = given.key_hash
       LIMIT 1) held`),
    places.values,
  );
  const placeOf = (row: Omit<BookTotal, 'key'>): string =>
    `${row.book} ${row.summary} ${row.period} ${row.key_hash}`;
  const stored = new Map(rows.map((row) => [placeOf(row), row]));
  for (const change of changes) {
    const before = stored.get(placeOf(change));
    if (before === undefined) continue;
    change.count += before.count;
    change.quantity = add(before.quantity, change.quantity);
    change.value = add(before.value, change.value);
  }
  return changes;
}
