/** Bodies are bounded together. The limits are small here; the rule is the same. */
import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { CommandService } from '@counterfoil/command';
import { transfer } from '../support/books';
import { useServer } from '../support/server';
import { eventually } from '../support/waiting';

const server = useServer({
  bodyLimits: { smallBytesMax: 1_000, smallTogetherMax: 1_500, largeTogetherMax: 10_000 },
});
const path = '/v1/books/acme/entries';
const entryOf = (bytes) => JSON.stringify(transfer('1')).padEnd(bytes);
const post = (bytes) => server.request('POST', path, entryOf(bytes));
const whenPostGives = (bytes, status) =>
  eventually(async () => expect((await post(bytes)).status).toBe(status), 20_000);

/** A post that is sent to see whether there is room can take that room first, and then it begins again. */
async function taking(bytes) {
  for (let headStartMs = 50; ; headStartMs *= 2) {
    const first = begin(bytes);
    let isRefused = false;
    first.once('response', () => (isRefused = true));
    await sleep(headStartMs);
    await eventually(async () => expect((await post(bytes)).status === 429 || isRefused).toBe(true), 20_000);
    if (!isRefused) return first;
    first.destroy();
  }
}

/** Sends all but the last byte. */
function begin(bytes) {
  const headers = { authorization: `Bearer ${server.token}`, 'content-length': bytes };
  const sending = request(server.url + path, { method: 'POST', headers, agent: false }).on(
    'error',
    () => undefined,
  );
  sending.write(entryOf(bytes - 1));
  return sending;
}

beforeAll(() => server.book('acme').open());

it('refuses a large body that has no room beside another, takes small ones meanwhile, and has room after', async () => {
  const first = await taking(6_000);
  const refused = await post(6_000);
  expect(refused.body).toMatchObject({
    code: 'too_many_uploads',
    detail: expect.stringContaining('10000 bytes'),
  });
  expect(refused.headers.get('retry-after')).toBe('1');
  expect([(await post(900)).status, (await post(4_000)).status]).toEqual([201, 201]);
  const [answer] = await once(first.end(' '), 'response');
  expect(answer.resume().statusCode).toBe(201);
  expect((await post(10_000)).status).toBe(201);
});

it.each([900, 6_000])('frees the room of a caller who leaves while sending %d bytes', async (bytes) => {
  const first = await taking(bytes);
  first.destroy();
  await whenPostGives(bytes, 201);
});

it('counts a body while it is worked on, also after its caller has left', async () => {
  let finish;
  const execute = jest
    .spyOn(CommandService.prototype, 'execute')
    .mockImplementationOnce(() => new Promise((resolve) => (finish = resolve)));
  const first = begin(6_000).end(' ');
  await eventually(() => expect(execute).toHaveBeenCalled());
  first.destroy();
  await post(900);
  expect((await post(6_000)).status).toBe(429);
  finish({ position: 1, events: [{ id: '' }] });
  await whenPostGives(6_000, 201);
  execute.mockRestore();
});

it.each([
  ['an unknown route', '/v1/books/acme/nothing', entryOf(6_000), 404],
  ['malformed JSON', path, '{'.padEnd(6_000), 400],
  ['a refused entry', path, '{}'.padEnd(6_000), 400],
])('frees the room of %s', async (_, to, body, status) => {
  expect((await server.request('POST', to, body)).status).toBe(status);
  expect((await post(10_000)).status).toBe(201);
});
