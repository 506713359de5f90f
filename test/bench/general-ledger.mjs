// The server's peak memory while it streams a tenth of a general ledger, and then all of it.
// Usage: npm run bench:general-ledger [-- POSTINGS [FORMAT...]]
import { strictEqual } from 'node:assert';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { startServer, timed, using } from './harness.mjs';
import { dayAt, randomBelow } from './journal.mjs';

const [postings = 1_000_000, ...chosen] = process.argv.slice(2);
const formats = chosen.length > 0 ? chosen : ['csv', 'json', 'xlsx', 'pdf'];
const [entryCount, days, batchSize] = [Number(postings) / 2, 3_650, 5_000];
const below = randomBelow(11);
const folder = mkdtempSync(join(tmpdir(), 'counterfoil-bench-'));
let postedCents = 0;

function entryAt(index) {
  const cents = 1 + below(50_000);
  postedCents += cents;
  const amount = { quantity: (cents / 100).toFixed(2), commodity: 'USD' };
  return {
    date: dayAt(Math.floor((index / entryCount) * days)),
    description: `Payment ${index}`,
    postings: [{ account: `Expenses:Item${below(100)}`, amount }, { account: 'Assets:Bank' }],
  };
}

async function fill(server) {
  await server.call('PUT', 'large', { currency: 'USD' });
  for (let done = 0; done < entryCount; done += batchSize) {
    const entries = Array.from({ length: Math.min(batchSize, entryCount - done) }, (_, at) =>
      entryAt(done + at),
    );
    const { position } = await server.call('POST', 'large/entries/batch', { entries });
    const isProjected = () => server.call('GET', `large?minPosition=${position}`);
    await isProjected().catch(isProjected).catch(isProjected);
  }
}

/** Returns the debits of a CSV file, in cents. Other formats are only read. */
async function download(server, format, dayCount) {
  const path = `large/general-ledger?format=${format}&from=${dayAt(0)}&to=${dayAt(dayCount - 1)}`;
  const response = await server.open('GET', path);
  strictEqual(response.statusCode, 200);
  let cents = 0;
  if (format === 'csv') {
    for await (const line of createInterface(response))
      if (line.startsWith('posting')) cents += Number(line.split(',')[7].replace('.', ''));
  } else await response.forEach(() => undefined);
  strictEqual(response.complete, true);
  return cents;
}

try {
  await using(startServer(folder), fill);
  for (const format of formats)
    await using(startServer(folder), async (server) => {
      await download(server, format, days / 10);
      const forTenth = server.peakMegabytes();
      const { ms, result } = await timed(() => download(server, format, days));
      if (format === 'csv') strictEqual(result, postedCents);
      const peaks = [forTenth, server.peakMegabytes()].map(Math.round);
      console.log(
        `${format}: ${peaks[0]} MB for a tenth, ${peaks[1]} MB for all, in ${Math.round(ms / 1_000)} s`,
      );
    });
} finally {
  rmSync(folder, { recursive: true });
}
