import { setTimeout as sleep } from 'node:timers/promises';
import { BookClient } from '@counterfoil/client';
import { verifyLog } from '@counterfoil/event-store';
import { eventsOf, textOf, totalsOf, transfer } from '../support/books';
import { useProgram } from '../support/program';

const { serve } = useProgram();
const kills = Number(process.env.KILLS ?? 4);
// Large enough for snapshots to be taken between the kills, and small enough to check a long run in memory.
const [clients, batchSize, postsPerRoundMax] = [16, kills > 20 ? 20 : 100, 2000];

it(
  'keeps every acknowledged entry exactly once when the server is killed under load',
  async () => {
    const connection = { url: '', token: 'secret' };
    const book = new BookClient(connection, 'busy');
    const start = async () => {
      const server = await serve([], { COUNTERFOIL_ADMIN_TOKEN: connection.token });
      connection.url = server.url;
      return server;
    };
    const send = (key) => {
      const entry = transfer('1', { description: `key ${key}` });
      return key % 10 === 0
        ? book.postBatch(Array(batchSize).fill(entry), `k${key}`)
        : book.post(entry, `k${key}`);
    };
    const acknowledged = new Map();
    let sent = 0;

    let server = await start();
    await book.open();
    for (let round = 0; round < kills; round++) {
      const [enough, limit] = [acknowledged.size + 200 - ((round * 17) % 190), sent + postsPerRoundMax];
      const posting = Promise.allSettled(
        Array.from({ length: clients }, async () => {
          while (sent < limit) {
            const key = sent++;
            acknowledged.set(key, await send(key));
          }
        }),
      );
      let isOver = false;
      void posting.then(() => (isOver = true));
      while (acknowledged.size < enough && !isOver) await sleep(1);
      await server.stop('SIGKILL');
      expect((await posting).map(({ reason }) => reason?.name)).toEqual(
        Array(clients).fill('ConnectionError'),
      );
      server = await start();
    }

    const survivors = new Set((await eventsOf(book)).map(({ id }) => id));
    expect(
      [...acknowledged.values()].flatMap(({ id, ids }) => ids ?? id).filter((id) => !survivors.has(id)),
    ).toEqual([]);
    for (let key = 0; key < sent; key++) {
      const answer = await send(key);
      expect(answer).toEqual(acknowledged.get(key) ?? answer);
    }
    const counts = Array(sent).fill(0);
    for (const { data } of (await eventsOf(book)).slice(1)) counts[data.description.slice(4)]++;
    expect(counts).toEqual(counts.map((_, key) => (key % 10 === 0 ? batchSize : 1)));
    const total = counts.reduce((sum, count) => sum + count);
    expect(totalsOf(await book.balance({ minPosition: 'latest' }))['Expenses']).toBe(`${total} USD`);
    expect(await verifyLog((await textOf(book.events())).split('\n'))).toMatchObject({
      ok: true,
      position: total + 1,
    });
    if (process.env.KILLS)
      console.log(`${kills} kills; ${acknowledged.size} of ${sent} requests acknowledged; ${total} entries`);
    expect(await server.stop()).toMatchObject({ status: 0, stderr: '' });
  },
  30_000 * kills,
);
