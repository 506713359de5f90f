import { createHash } from 'node:crypto';
import { newEventId, positionOfId, seal, verifyLog } from '../src';
import { chain } from './contract';

const events = chain('a', 4, { data: { name: 'one' } });
const lines = events.map(({ line }) => line);

it('hashes the canonical JSON of the event without its hash', () => {
  const { event } = seal({ z: undefined, position: 1, data: { é: 1, a: ['\n'], B: true } });
  expect(event.hash).toBe(
    createHash('sha256').update('{"data":{"B":true,"a":["\\n"],"é":1},"position":1}').digest('hex'),
  );
});

it('accepts a sound log, however its JSON is spaced', async () => {
  const respelled = events.map(({ event }) => JSON.stringify(event).replaceAll('":', '": '));
  expect(await verifyLog(respelled)).toEqual({
    ok: true,
    book: 'a',
    position: 4,
    hash: events[3].event.hash,
  });
});

it.each([
  ['a changed event', lines.with(1, lines[1].replace('one', 'two')), 2],
  [
    'a changed event with a fresh hash',
    lines.with(1, chain('a', 1, { after: 1, previousHash: events[0].event.hash })[0].line),
    3,
  ],
  ['a removed event', lines.toSpliced(2, 1), 3],
  ['a repeated event', lines.toSpliced(2, 0, lines[1]), 3],
  ['half a line', lines.with(3, lines[3].slice(0, 40)), 4],
  ['half a command', [seal({ ...events[0].event, hash: undefined, commandEndsAt: 2 }).line], 2],
  ['an empty file', [], 1],
])('finds %s', async (_, damaged, position) => {
  expect(await verifyLog(damaged)).toMatchObject({ ok: false, position });
});

it('finds the position in an id', () => {
  expect(positionOfId(newEventId(2 ** 40 + 7))).toBe(2 ** 40 + 7);
  expect(positionOfId('not an id')).toBeUndefined();
});
