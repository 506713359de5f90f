// The load of the SQL baseline: transfers of 12.34 between two of 50 accounts, each under a unique key.
import { deepStrictEqual } from 'node:assert';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { openConnection } from './connection.mjs';
import { randomBelow } from './journal.mjs';

const [accounts, cents] = [50, 1_234];
const projectedMsMax = 120_000;
const below = randomBelow(5);

/** A book, and what it must hold after the transfers that were sent to it. */
export class TransferBook {
  position = 0;
  #cents = new Map();

  constructor(name) {
    this.name = name;
  }

  static async open(server, name) {
    await server.call('PUT', name, {});
    return new TransferBook(name);
  }

  async post(connection, batchSize = 1) {
    const entries = Array.from({ length: batchSize }, () => this.#transfer()).join();
    const [path, body] =
      batchSize === 1 ? ['entries', entries] : ['entries/batch', `{"entries":[${entries}]}`];
    const { position } = await connection.post(`${this.name}/${path}`, randomUUID(), body);
    this.position = Math.max(this.position, position);
    return position;
  }

  /** The service waits only a few seconds for a position, so it is asked again. */
  async projected(server, position = this.position) {
    for (const deadline = performance.now() + projectedMsMax; ;) {
      try {
        return await server.call('GET', `${this.name}?minPosition=${position}`);
      } catch (error) {
        if (!error.message.includes('position_not_reached') || performance.now() > deadline) throw error;
      }
    }
  }

  /** `rows` are those of a balance. */
  check(rows) {
    const held = rows.flatMap(({ account, own }) =>
      own.map(({ quantity }) => [account, Number(quantity.replace('.', ''))]),
    );
    deepStrictEqual(new Map(held), new Map([...this.#cents].filter(([, sum]) => sum !== 0)));
  }

  #transfer() {
    const from = below(accounts);
    const [debit, credit] = [from, (from + 1 + below(accounts - 1)) % accounts].map(
      (n) => `Assets:Account${n}`,
    );
    this.#cents.set(debit, (this.#cents.get(debit) ?? 0) + cents);
    this.#cents.set(credit, (this.#cents.get(credit) ?? 0) - cents);
    const posting = (account, quantity) =>
      `{"account":"${account}","amount":{"quantity":"${quantity}","commodity":"USD"}}`;
    return `{"date":"2026-03-01","description":"Transfer","postings":[${posting(debit, '12.34')},${posting(credit, '-12.34')}]}`;
  }
}

export async function openBooks(server, count, prefix = `book${count}`) {
  const books = [];
  for (let first = 0; first < count; first += 50) {
    const names = Array.from(
      { length: Math.min(50, count - first) },
      (_, index) => `${prefix}-${first + index}`,
    );
    books.push(...(await Promise.all(names.map((name) => TransferBook.open(server, name)))));
  }
  return books;
}

export async function checkBooks(server, books) {
  for (const book of books)
    book.check((await server.call('GET', `${book.name}/balance?minPosition=${book.position}`)).accounts);
}

/** Goes by the lag of the reports over all books. Asking each of a thousand books would take seconds by itself. */
export async function allProjected(server) {
  for (const deadline = performance.now() + projectedMsMax; performance.now() < deadline; await sleep(50))
    if ((await server.metrics()).includes('projection_lag_events{projection="reports"} 0\n')) return;
  throw new Error('The reports did not catch up');
}

export async function withConnections(server, count, work) {
  const connections = await Promise.all(Array.from({ length: count }, () => openConnection(server)));
  try {
    return await work(connections);
  } finally {
    for (const connection of connections) connection.close();
  }
}

/** Clients post to the books at random, as fast as they are answered. The time runs until all of it is projected. */
export async function postFlatOut(server, books, { clients, seconds, batchSize = 1 }) {
  let entries = 0;
  const started = performance.now();
  const keepPosting = async (connection) => {
    for (; performance.now() < started + seconds * 1_000; entries += batchSize)
      await books[below(books.length)].post(connection, batchSize);
  };
  await withConnections(server, clients, (connections) => Promise.all(connections.map(keepPosting)));
  const posted = performance.now();
  await (books.length === 1 ? books[0].projected(server) : allProjected(server));
  const ended = performance.now();
  return { entries, perSecond: (entries / (ended - started)) * 1_000, catchUpMs: ended - posted };
}

/** Starts posts on a timetable, whether or not the earlier ones have been answered. `onPost` hears each outcome. */
export function postSteadily(server, book, { perSecond, seconds }, onPost) {
  return withConnections(server, 32, async (connections) => {
    const started = performance.now();
    const keepTime = async (connection, first) => {
      for (let index = first; index < perSecond * seconds; index += connections.length) {
        const due = started + (index * 1_000) / perSecond;
        await new Promise((resolve) => setTimeout(resolve, Math.max(0, due - performance.now())));
        const sentAt = performance.now();
        const position = await book.post(connection);
        onPost({ position, sentAt, answeredAt: performance.now() });
      }
    };
    await Promise.all(connections.map(keepTime));
    return ((perSecond * seconds) / (performance.now() - started)) * 1_000;
  });
}
