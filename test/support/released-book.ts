/**
 * The log of a book in euros that release 0.1.0 wrote, with figures that are now known to be wrong:
 * - Mugs were bought at 10 on 5 January and at 30 on 5 March, and then ten were sold on 1 February at a cost of 200.
 * - Freight of 20 on 2 April stayed in inventory when its jugs were sold.
 * - 1,000 USD came in at 0.90 and were all changed at 0.95 on 1 June, which left the account at -50.
 * After its invoices, the book's name and the customer's address and tax id were changed.
 */
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { openSqliteEventStore } from '@counterfoil/event-store/sqlite';

export const releasedLog = resolve(__dirname, '../fixtures/logs/wrong-figures-0.1.0.jsonl');

/** Puts it in a data folder as the book `released`, before a server opens that. */
export async function storeReleasedBook(folder) {
  const lines = readFileSync(releasedLog, 'utf8').trimEnd().split('\n');
  const store = openSqliteEventStore(join(folder, 'events.sqlite'));
  await store.append(
    'released',
    0,
    lines.map((line) => ({ line, event: JSON.parse(line) })),
  );
  await store.close();
}
