/** Holds all that happened in a schedule against the model, taking the requests in the order of the log. */
import assert from 'node:assert/strict';
import { verifyLog } from '@counterfoil/event-store';
import { accounts, decide, emptyBook, figuresOf } from './model';

export async function reportedFigures(source) {
  const figures = { sums: { ...emptyBook.sums }, clearedRent: 0, open: {} };
  const [totals] = await source.totals([{}], () => true);
  for (const { series, quantity } of totals) {
    const name = Object.keys(accounts).find((known) => accounts[known] === series.account) ?? 'others';
    figures.sums[name] += Number(quantity.quantity);
    if (name === 'rent' && series.status === 'cleared') figures.clearedRent += Number(quantity.quantity);
  }
  for await (const page of source.records.scan({ name: 'invoice' })) {
    for (const { number, open } of page) {
      assert(!(number in figures.open), `The invoice ${number} is there twice`);
      figures.open[number] = Number(open);
    }
  }
  return figures;
}

export async function judge({ lines, start, requests, answers, readings }) {
  assert.equal((await verifyLog(lines)).cause, undefined);
  const states = new Map([[start, emptyBook]]);
  const recordedAt = new Map();
  let book = emptyBook;
  for (const { position, commandEndsAt, idempotency } of lines.slice(start).map((line) => JSON.parse(line))) {
    if (commandEndsAt !== undefined) continue;
    const { key } = idempotency;
    assert(!recordedAt.has(key), `${key} was recorded twice`);
    recordedAt.set(key, position);
    book = decide(book, requests.get(key));
    assert(typeof book !== 'string', `${key} was recorded at ${position}, though the model says ${book}`);
    states.set(position, book);
  }

  for (const { key, position, code, from, to } of answers) {
    if (code === undefined)
      assert.equal(recordedAt.get(key), position, `${key} is not where its answer said`);
    else {
      // A refusal is right if it was right at some moment between the request and its answer.
      const last = Math.min(to, (recordedAt.get(key) ?? Infinity) - 1);
      const isRight = [...states].some(
        ([at, state]) => at >= from && at <= last && decide(state, requests.get(key)) === code,
      );
      assert(
        isRight,
        `${key} was refused as ${code}, which the model would not do between ${from} and ${to}`,
      );
    }
  }

  for (const { position, figures } of readings.filter((reading) => reading.position >= start)) {
    assert(states.has(position), `A report stood at ${position}, inside a command`);
    assert.deepEqual(structuredClone(figures), structuredClone(figuresOf(states.get(position))));
  }
}
