// Times a year's three statements on two books, one ten times the other. Usage: npm run bench:statements [-- ENTRIES]
import { strictEqual } from 'node:assert';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median, startServer, timed } from './harness.mjs';
import { dayAt, randomBelow } from './journal.mjs';

const smaller = Number(process.argv[2] ?? 100_000);
const [days, batchSize, runs] = [3_650, 10_000, 21];
const below = randomBelow(11);
const year = dayAt(days - 500).slice(0, 4);
const folder = mkdtempSync(join(tmpdir(), 'counterfoil-bench-'));
const server = await startServer(folder);
const cents = new Map();

function entryOn(book, date) {
  const [amount, isSale] = [1 + below(50_000), below(3) === 0];
  if (date.startsWith(year)) cents.set(book, (cents.get(book) ?? 0) + (isSale ? amount : -amount));
  const accounts = [
    isSale ? `Income:Line${below(50)}` : `Expenses:Item${below(900)}`,
    below(4) ? `Assets:Bank:Account${below(20)}` : 'Liabilities:Card',
  ];
  const quantity = `${isSale ? '-' : ''}${(amount / 100).toFixed(2)}`;
  return {
    date,
    postings: [{ account: accounts[0], amount: { quantity, commodity: 'USD' } }, { account: accounts[1] }],
  };
}

async function statementsAfterWrite(book) {
  const { position } = await server.call('POST', `${book}/entries`, entryOn(book, `${year}-06-15`));
  const { ms, result } = await timed(() =>
    server.call('GET', `${book}/statements/all?period=${year}&minPosition=${position}`),
  );
  strictEqual(result.statements[1].totals.netIncome.quantity, (cents.get(book) / 100).toFixed(2));
  return ms;
}

try {
  const sizes = [smaller, smaller * 10];
  for (const size of sizes) {
    const book = `book${size}`;
    await server.call('PUT', book, { currency: 'USD' });
    for (let done = 0, before = 0; done < size; done += batchSize) {
      const entries = Array.from({ length: Math.min(batchSize, size - done) }, (_, at) =>
        entryOn(book, dayAt(Math.floor(((done + at) / size) * days))),
      );
      const [{ position }] = await Promise.all([
        server.call('POST', `${book}/entries/batch`, { entries }),
        server.call('GET', `${book}?minPosition=${before}`),
      ]);
      before = position;
    }
  }
  const times = sizes.map(() => []);
  for (let run = 0; run < runs; run++)
    for (const [index, size] of sizes.entries()) times[index].push(await statementsAfterWrite(`book${size}`));
  for (const [index, size] of sizes.entries())
    console.log(`${String(size).padStart(9)} entries: ${median(times[index]).toFixed(1)} ms`);
  console.log(
    `Ten times the entries take ${(median(times[1]) / median(times[0])).toFixed(2)} times as long. Net income was right each time.`,
  );
} finally {
  await server.stop();
  rmSync(folder, { recursive: true });
}
