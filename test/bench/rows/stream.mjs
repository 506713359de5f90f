// How soon the live stream tells its subscribers of an entry, beside how soon the entry's sender is answered.
import { setTimeout as sleep } from 'node:timers/promises';
import { openSocket } from '../connection.mjs';
import { inTurn, percentile, startServer, using } from '../harness.mjs';
import { memory, printRow, rate, time } from '../table.mjs';
import { postSteadily, TransferBook } from '../transfers.mjs';

const [subscribers, perSecond, warmUpSeconds, deliveryMsMax] = [200, 500, 2, 10_000];

/** Notes when each event has arrived. */
async function subscribe(server) {
  const { socket, head } = await openSocket(server);
  const subscriber = { socket, positions: [], times: [] };
  let unfinished = '';
  socket.on('error', () => undefined).write(`${head('GET', 'main/balance/stream')}\r\n`);
  socket.on('data', (chunk) => {
    const text = unfinished + chunk;
    const end = text.lastIndexOf('\n\n');
    const start = end < 0 ? -1 : text.lastIndexOf('\nid: ', end);
    unfinished = text.slice(end + 1);
    if (start < 0) return;
    subscriber.positions.push(parseInt(text.slice(start + 5, start + 21)));
    subscriber.times.push(performance.now());
  });
  return subscriber;
}

/** One more subscriber reads what it is told. It gives the balance that the events add up to. */
async function follow(server) {
  const response = (await server.open('GET', 'main/balance/stream')).setEncoding('utf8');
  let text = '';
  response.on('error', () => undefined).on('data', (chunk) => (text += chunk));
  return () => {
    const rows = [...text.matchAll(/^data: (.*)\n\n/gm)].flatMap(([, data]) => JSON.parse(data).accounts);
    return [...new Map(rows.map((row) => [row.account, row])).values()];
  };
}

async function measure(server, book, listeners, seconds) {
  const posts = [];
  const reached = await postSteadily(server, book, { perSecond, seconds }, (post) => posts.push(post));
  const deadline = performance.now() + deliveryMsMax;
  while (!listeners.every(({ positions }) => positions.at(-1) >= book.position)) {
    if (performance.now() > deadline) throw new Error('Some subscribers never heard of the last entry');
    await sleep(20);
  }
  posts.sort((a, b) => a.position - b.position);
  const delays = listeners.flatMap(({ positions, times }) => {
    let event = 0;
    return posts.map(({ position, answeredAt }) => {
      while (positions[event] < position) event++;
      return times[event] - answeredAt;
    });
  });
  const answers = posts.map(({ sentAt, answeredAt }) => answeredAt - sentAt);
  return { reached, deliveryMs: percentile(delays, 0.99), postMs: percentile(answers, 0.99) };
}

export function streamRows(inputs) {
  return using(startServer(inputs.newFolder()), async (server) => {
    const book = await TransferBook.open(server, 'main');
    const told = await follow(server);
    const listeners = await Promise.all(Array.from({ length: subscribers }, () => subscribe(server)));
    try {
      await measure(server, book, listeners, warmUpSeconds);
      const [{ reached, deliveryMs, postMs }] = await inTurn(inputs.runs, () =>
        measure(server, book, listeners, inputs.seconds),
      );
      book.check(told());
      const figures = `${time(deliveryMs)}; ${time(postMs)} at ${rate(reached)}, ${memory(server.peakMegabytes())}`;
      printRow("Delivery to 200 subscribers, p99 / a post's p99", deliveryMs / postMs, figures, {
        atMost: 5,
      });
    } finally {
      for (const { socket } of listeners) socket.destroy();
    }
  });
}
