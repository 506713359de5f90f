/** Holds all that happened in a schedule against the model, taking the requests in the order of the log. */
import assert from 'node:assert/strict';
import { verifyLog } from '@counterfoil/event-store';
import { accounts, decide, emptyBook, figuresOf } from './model';

export async function reportedFigures(source) {
  const figures = { sums: { ...emptyBook.sums }, clearedRent: 0, open: {}, holds: {} };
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
  for await (const page of source.records.scan({ name: 'hold' }))
    for (const { externalId, state } of page) figures.holds[externalId] = state;
  return figures;
}

export async function judge({ lines, start, requests, answers, readings, topics }) {
  assert.equal((await verifyLog(lines)).cause, undefined);
  const states = new Map([[start, emptyBook]]);
  const recordedAt = new Map();
  let book = emptyBook;
  for (const event of lines.slice(start).map((line) => JSON.parse(line))) {
    const { position, commandEndsAt, idempotency, actor, data, recordedAt: now } = event;
    if (actor === 'expiry') {
      book = decide(book, { kind: 'expire', hold: data.record.externalId }, now);
      assert(typeof book !== 'string', `A hold expired at ${position}, though the model says ${book}`);
      if (commandEndsAt === undefined) states.set(position, book);
    }
    if (commandEndsAt !== undefined || actor === 'expiry') continue;
    const { key } = idempotency;
    assert(!recordedAt.has(key), `${key} was recorded twice`);
    recordedAt.set(key, position);
    book = decide(book, requests.get(key), now);
    assert(typeof book !== 'string', `${key} was recorded at ${position}, though the model says ${book}`);
    states.set(position, book);
  }

  for (const { key, position, code, from, to, times } of answers) {
    if (code === undefined)
      assert.equal(recordedAt.get(key), position, `${key} is not where its answer said`);
    else {
      // A refusal is right if it was right at some moment between the request and its answer.
      const last = Math.min(to, (recordedAt.get(key) ?? Infinity) - 1);
      const isRight = [...states].some(
        ([at, state]) =>
          at >= from && at <= last && times.some((now) => decide(state, requests.get(key), now) === code),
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
  judgeEvents(topics.events, lines);
  judgeBalances(topics.balances, states, lines.length);
}

/** A consumer that drops what it has seen is left with the log. */
function judgeEvents(events, lines) {
  const kept = [];
  for (const event of events) if (event.position > kept.length) kept.push(event);
  assert.equal(JSON.stringify(kept), JSON.stringify(lines.map((line) => JSON.parse(line))));
}

/** Such a consumer has the model's sums after every message. */
function judgeBalances(updates, states, head) {
  const [held, ends] = [new Map(), new Map()];
  let reached = 0;
  for (const { after, position, accounts: rows } of updates) {
    assert.equal(position, ends.get(after) ?? position, 'A repeat covers other positions');
    ends.set(after, position);
    if (position <= reached) continue;
    assert.equal(after, reached);
    reached = position;
    for (const { account, own } of rows) held.set(account, Number(own[0]?.quantity ?? 0));
    const { sums } = states.get(position) ?? emptyBook;
    for (const [name, account] of Object.entries(accounts)) assert.equal(held.get(account) ?? 0, sums[name]);
  }
  assert.equal(reached, head);
}
