import type { RefusedMessage } from '@counterfoil/contract';
import { openDisposable, settle } from '@counterfoil/sqlite';
import { listedRefusalsMax, refusalRows, type RefusalNews, type RefusedMessages } from '../refused-messages';

const schema = {
  version: 1,
  definition: `CREATE TABLE refused (
    turn INTEGER PRIMARY KEY, book TEXT NOT NULL, name TEXT NOT NULL, message TEXT NOT NULL, UNIQUE (book, name)) STRICT`,
};

export function openSqliteRefusedMessages(file: string): RefusedMessages {
  const database = openDisposable(file, schema);
  const remove = database.prepare('DELETE FROM refused WHERE book = ? AND name = ?');
  const add = database.prepare('INSERT INTO refused VALUES (NULL, ?, ?, ?)');
  const trim = database.prepare(
    'DELETE FROM refused WHERE turn IN (SELECT turn FROM refused WHERE book = ? ORDER BY turn DESC LIMIT -1 OFFSET ?)',
  );
  const select = database
    .prepare<[string], string>('SELECT message FROM refused WHERE book = ? ORDER BY turn DESC')
    .pluck();
  const note = database.transaction((book: string, news: RefusalNews) => {
    const { removed, added } = refusalRows(news);
    for (const name of removed) remove.run(book, name);
    for (const row of added) add.run(book, ...row);
    if (added.length > 0) trim.run(book, listedRefusalsMax);
  });
  return {
    note: (book, news) => settle(() => note(book, news)),
    list: (book) => settle(() => select.all(book).map((message) => JSON.parse(message) as RefusedMessage)),
    close: () => settle(() => void database.close()),
  };
}
