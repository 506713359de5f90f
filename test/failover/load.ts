/** A steady, bounded load over HTTP and the inbox topic, which remembers what was sent and what was acknowledged. */
import { setTimeout as sleep } from 'node:timers/promises';
import { token } from '../cluster/support/cluster';
import { transfer, usd } from '../support/books';
import { cloudEvent } from '../support/cloud-events';

const bookCount = Number(process.env.FAILOVER_BOOKS ?? 100);
export const books = Array.from({ length: bookCount }, (_, index) => `book${index}`);
const [clients, clientPauseMs, inboxPauseMs, inboxRunSize] = [
  2 * Math.ceil(bookCount / 6),
  1_500,
  2_000,
  Math.ceil(bookCount / 4),
];
/** The inbox waits for its outcomes as callers do for their answers, so that a slow machine gets a lighter load. */
const unansweredPerBookMax = 3;
/** A caller gives up on a replica after this long, and asks the other. */
const patienceMs = 8_000;
const loadMsMax = 1_800_000;

/** Every write is known by a name that its events hold. Their amounts differ, so no two errors cancel out. */
const entryOf = (name, number) =>
  transfer(String(number), { description: name, to: `Expenses:Kind${number % 5}` });

function requestOf(number) {
  const name = `http ${number}`;
  if (number % 7 === 1)
    return { name, count: 5, path: 'entries/batch', body: { entries: Array(5).fill(entryOf(name, number)) } };
  if (number % 7 === 2) return { name, count: 1, path: 'customers', body: { name } };
  if (number % 7 === 3) {
    const commodity = `S${[...String(number)].map((digit) => 'ABCDEFGHIJ'[digit]).join('')}`;
    return {
      name: commodity,
      count: 1,
      path: 'prices',
      body: { date: '2026-03-01', commodity, price: usd(String(number)) },
    };
  }
  return { name, count: 1, path: 'entries', body: entryOf(name, number) };
}

export const nameIn = ({ data }) => data.description ?? data.commodity ?? data.record?.name;

export function startLoad(commandUrls, kcat, messagesOf) {
  const [writes, refusals] = [[], []];
  const stopping = AbortSignal.timeout(loadMsMax);
  const load = {
    writes,
    refusals,
    retries: 0,
    send,
    finish,
    abort: () => void (isEnding = isAborted = true),
  };
  let [isEnding, isAborted, requests, messages] = [false, false, 0, 0];

  /** As a careful caller does: the same request with the same key, until it is answered. */
  async function send({ book, name, path, body }, first = 0) {
    for (let attempt = first; !isAborted && !stopping.aborted; attempt++, load.retries++) {
      try {
        const response = await fetch(`${commandUrls[attempt % 2]}/v1/books/${book}/${path}`, {
          method: 'POST',
          headers: { authorization: `Bearer ${token}`, 'idempotency-key': name },
          body: JSON.stringify(body),
          signal: AbortSignal.timeout(patienceMs),
        });
        const answer = await response.json();
        if (response.ok) return answer;
        if (response.status !== 503) return void refusals.push(answer);
      } catch {
        // Its outcome is unknown.
      }
      await sleep(100);
    }
  }

  async function post(replica) {
    const number = ++requests;
    const write = { ...requestOf(number), book: books[number % books.length], sentAt: performance.now() };
    writes.push(write);
    write.answer = await send(write, replica);
  }

  async function publish() {
    const lines = Array.from({ length: inboxRunSize }).flatMap(() => {
      const [name, book] = [`inbox ${++messages}`, books[messages % books.length]];
      const sent = writes.filter((write) => write.isMessage && write.book === book).length;
      if (sent - messagesOf('outcomes', book).length >= unansweredPerBookMax) return [];
      writes.push({ name, book, count: 1, sentAt: performance.now(), isMessage: true });
      return `${book}|${JSON.stringify(cloudEvent(name, entryOf(name, messages)))}`;
    });
    const options = ['-K', '|', '-X', 'acks=all', '-X', 'message.timeout.ms=5000'];
    while (lines.length > 0 && !isAborted && !stopping.aborted) {
      if (await kcat.publish('inbox', undefined, lines, options).catch(() => undefined)) return;
      await sleep(200);
    }
  }

  async function repeat(write, pauseMs) {
    while (!isEnding && !stopping.aborted) await Promise.all([write(), sleep(pauseMs)]);
  }
  const running = Promise.all([
    // Half of the clients ask each replica first, and all write to every book.
    ...Array.from({ length: clients }, (_, client) => repeat(() => post(client % 2), clientPauseMs)),
    repeat(publish, inboxPauseMs),
  ]);

  async function finish() {
    isEnding = true;
    await running;
    expect(stopping.aborted).toBe(false);
  }
  return load;
}
