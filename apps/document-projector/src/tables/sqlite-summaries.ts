import { add } from '@counterfoil/money';
import { settle, type SqliteDatabase } from '@counterfoil/sqlite';
import type { MemoStore, SummaryChanges, WantedMemos } from './summary-rows';

export function sqliteMemoStore(database: SqliteDatabase): MemoStore {
  const selectPosition = database
    .prepare<[string], number>(`SELECT position FROM checkpoints WHERE book = ? AND projection = 'records'`)
    .pluck();
  const selectMemos = database
    .prepare<[string, string], [string, string]>(
      'SELECT held.id, memo FROM json_each(?) wanted CROSS JOIN summary_memos held ON book = ? AND held.id = wanted.value',
    )
    .raw();
  const read = database.transaction((wanted: WantedMemos[]) =>
    wanted.map(({ book, ids }) => ({
      position: selectPosition.get(book) ?? 0,
      memos: new Map(selectMemos.all(JSON.stringify(ids), book)),
    })),
  );
  return { memos: (wanted) => settle(() => read(wanted)) };
}

export function summaryWriter(database: SqliteDatabase): (book: string, changes: SummaryChanges) => void {
  database.function('summary_add', { deterministic: true }, (left: string, right: string) =>
    add(left, right),
  );
  const addTotal = database.prepare(`
    INSERT INTO summaries VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
    SET count = count + excluded.count,
        quantity = CASE excluded.quantity WHEN '0' THEN quantity ELSE summary_add(quantity, excluded.quantity) END,
        value = CASE excluded.value WHEN '0' THEN value ELSE summary_add(value, excluded.value) END`);
  const insertCommand = database.prepare('INSERT INTO summary_changes VALUES (?, ?, ?, ?)');
  const forget = database.prepare('DELETE FROM summary_changes WHERE book = ? AND position <= ?');
  const putMemo = database.prepare('INSERT OR REPLACE INTO summary_memos VALUES (?, ?, ?)');
  return (book, { totals, commands, forgetThrough, memos }) => {
    for (const { summary, period, key, count, quantity, value } of totals)
      addTotal.run(book, summary, period, key, count, quantity, value);
    if (commands.length > 0) forget.run(book, forgetThrough);
    for (const { position, since, lines } of commands) insertCommand.run(book, position, since, lines);
    for (const { id, memo } of memos) putMemo.run(book, id, memo);
  };
}
