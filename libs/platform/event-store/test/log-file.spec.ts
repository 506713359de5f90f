import { join } from 'node:path';
import { openDurable } from '@counterfoil/sqlite';
import Database from 'better-sqlite3';
import { overwrite, pagesOf, tamper } from '../../../../test/support/damage';
import { closedAfterEach, folderForEach } from '../../../../test/support/scratch';
import { firstPreviousHash, newEventId, readEvents, seal } from '../src';
import { openSqliteEventStore } from '../src/sqlite';

const own = closedAfterEach();
const folder = folderForEach();
const file = () => join(folder(), 'events.sqlite');

/** As release 0.1.0 has it. */
const releasedSchema = {
  version: 1,
  definition: `
    CREATE TABLE streams (book TEXT PRIMARY KEY, head INTEGER NOT NULL) STRICT, WITHOUT ROWID;
    CREATE TABLE events (
      book TEXT NOT NULL, position INTEGER NOT NULL, line TEXT NOT NULL, UNIQUE (book, position)
    ) STRICT;
    CREATE TRIGGER events_are_not_edited BEFORE UPDATE ON events BEGIN SELECT RAISE(ABORT, 'The log is append-only'); END;
    CREATE TRIGGER events_are_not_deleted BEFORE DELETE ON events BEGIN SELECT RAISE(ABORT, 'The log is append-only'); END`,
};

function chain(book, changes) {
  let previousHash = firstPreviousHash;
  return changes.map(([type, data], index) => {
    const heading = { book, position: index + 1, id: newEventId(index + 1), type, version: 1, actor: 'test' };
    const sealed = seal({ ...heading, recordedAt: '2026-01-01T00:00:00.000Z', data, previousHash });
    previousHash = sealed.event.hash;
    return sealed;
  });
}

const customer = ['RecordChanged', { kind: 'customer', record: { name: 'Café 東京 🙂 \0' } }];
const customers = (book, count) => chain(book, Array(count).fill(customer));
const linesOf = (events) => events.map(({ line }) => line);

function ask(statement) {
  const database = new Database(file());
  const answer = database.prepare(statement).pluck().all();
  database.close();
  return answer;
}

function storeAsReleased(...books) {
  const database = openDurable(file(), releasedSchema);
  const [insert, move] = ['INSERT INTO events VALUES (?, ?, ?)', 'REPLACE INTO streams VALUES (?, ?)'].map(
    (text) => database.prepare(text),
  );
  database.transaction(() => {
    for (const { event, line } of books.flat()) {
      insert.run(event.book, event.position, line);
      move.run(event.book, event.position);
    }
  })();
  database.close();
}

it("packs records and documents' entries, leaves the rest as text, and reads every line as it was sealed", async () => {
  const entries = [{}, { document: 'invoice-1' }].map((data) => ['EntryPosted', data]);
  const events = chain('a', [['BookOpened', {}], customer, ...entries]);
  const store = own(openSqliteEventStore(file()));
  await store.append('a', 0, events);
  expect(ask('SELECT typeof(line) FROM events')).toEqual(['text', 'blob', 'text', 'blob']);
  expect(await store.read('a', 0, 10)).toEqual(linesOf(events));
});

describe('a file of release 0.1.0', () => {
  it('keeps its rows, takes packed ones on any connection, and is then refused by that release', async () => {
    const events = customers('a', 4);
    storeAsReleased(events.slice(0, 2));
    const [first, second] = [1, 2].map(() => own(openSqliteEventStore(file())));
    await first.append('a', 2, [events[2]]);
    await second.append('a', 3, [events[3]]);
    expect(await first.read('a', 0, 10)).toEqual(linesOf(events));
    expect(ask('SELECT typeof(line) FROM events')).toEqual(['text', 'text', 'blob', 'blob']);
    expect(ask('PRAGMA integrity_check')).toEqual(['ok']);
    expect(() => ask('DELETE FROM events RETURNING book')).toThrow('append-only');
    expect(() => openDurable(file(), releasedSchema)).toThrow('written by a later release');
  });

  it('ends up with the tables of a new file', async () => {
    const fresh = join(folder(), 'fresh.sqlite');
    storeAsReleased();
    const tables = [];
    for (const path of [file(), fresh]) {
      await openSqliteEventStore(path).close();
      tables.push(own(new Database(path)).prepare('SELECT name, sql FROM sqlite_schema').all());
    }
    expect(tables[0]).toEqual(tables[1]);
  });

  it('opens although a page of one book is damaged', async () => {
    const sound = customers('b', 100);
    storeAsReleased(customers('a', 100), sound);
    overwrite(file(), ...pagesOf(file(), 'events')[1]);
    const store = own(openSqliteEventStore(file()));
    expect(await store.read('b', 0, 100)).toEqual(linesOf(sound));
    await expect(readEvents(store, 'a', 0, 100)).rejects.toMatchObject({ name: 'LogDamaged' });
  });
});

it('names the position of a packed line whichever byte of it has changed, unless it still reads the same', async () => {
  const events = customers('a', 3);
  const store = own(openSqliteEventStore(file()));
  await store.append('a', 0, events);
  const [packed] = ask('SELECT line FROM events WHERE position = 2');
  tamper(file(), '');
  const database = own(new Database(file()));
  database.pragma('synchronous = OFF');
  const replace = database.prepare('UPDATE events SET line = ? WHERE position = 2');
  const flipped = Array.from(packed, (byte, at) =>
    Buffer.from(packed).fill(byte ^ (1 << (at % 8)), at, at + 1),
  );
  for (const damaged of [...flipped, packed.subarray(0, 40), Buffer.alloc(0), 7]) {
    replace.run(damaged);
    const [line, next] = await store.read('a', 1, 2);
    expect([line.trim() !== '', next]).toEqual([true, events[2].line]);
    if (line !== events[1].line)
      await expect(readEvents(store, 'a', 0, 3)).rejects.toMatchObject({ name: 'LogDamaged', position: 2 });
  }
});
