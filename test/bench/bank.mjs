// Stages a statement and matches it to as many posted entries, at two sizes, to show that the time for a line does not grow.
// Usage: node test/bench/bank.mjs [LINES...]
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startServer, timed, using } from './harness.mjs';

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [10_000, 100_000];
const warmUpLines = 2_000;
const batchSize = 5_000;

const dayOf = (days) => new Date(Date.UTC(2025, 0, 1 + days)).toISOString().slice(0, 10);

/** Half of the lines have one amount and a quarter share one bank id, which is what makes a careless matcher quadratic. */
function movements(count) {
  return Array.from({ length: count }, (_, index) => ({
    day: Math.floor((index * 360) / count),
    lag: index % 4,
    amount: index % 2 === 0 ? '-4.50' : `-${index % 9_000}.25`,
    id: index % 4 === 0 ? 'same' : `L${index}`,
  }));
}

function statementOf(lines) {
  const transactions = lines.map(
    ({ day, lag, amount, id }) =>
      `<STMTTRN><DTPOSTED>${dayOf(day + lag).replaceAll('-', '')}<TRNAMT>${amount}<FITID>${id}<NAME>Shop</STMTTRN>`,
  );
  return `<OFX><STMTRS><CURDEF>USD<ACCTID>4471\n${transactions.join('\n')}\n</STMTRS></OFX>`;
}

/** Unlike the time that passes, this hardly depends on what else the machine is doing. */
async function processorMs({ url, token }) {
  const response = await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${token}` } });
  return /^process_cpu_seconds_total (\S+)/m.exec(await response.text())[1] * 1_000;
}

async function measure(server, count) {
  const [book, lines] = [`bank${count}`, movements(count)];
  const projected = async () => {
    while ((await server.open('GET', `${book}?minPosition=latest`)).resume().statusCode === 503);
  };
  await server.call('PUT', book, {});
  for (let at = 0; at < count; at += batchSize) {
    const entries = lines.slice(at, at + batchSize).map(({ day, amount }) => ({
      ...{ date: dayOf(day), description: 'Shop' },
      postings: [
        { account: 'Assets:Bank', amount: { quantity: amount, commodity: 'USD' } },
        { account: 'Expenses:Shop' },
      ],
    }));
    await server.call('POST', `${book}/entries/batch`, { entries });
  }
  await projected();
  const untilShown = async (path, body) => {
    const before = await processorMs(server);
    const outcome = await timed(async () => {
      const answer = await server.call('POST', `${book}/${path}`, body);
      await projected();
      return answer;
    });
    return { ...outcome, processorMs: (await processorMs(server)) - before };
  };
  const file = { name: 'bank.ofx', text: statementOf(lines) };
  const staged = await untilShown('import-jobs', file);
  assert.equal(staged.result.jobs[0].counts.pending, count);
  const matched = await untilShown(`import-jobs/${staged.result.id}/match`, {});
  assert.equal(matched.result.counts.matched, count);
  const again = await untilShown('import-jobs', file);
  assert.equal(again.result.jobs[0].counts.duplicate, count);
  return { stage: staged, match: matched, 'stage again': again };
}

const folder = mkdtempSync(join(tmpdir(), 'counterfoil-bank-'));
try {
  await using(startServer(folder), async (server) => {
    await measure(server, warmUpLines);
    const results = [];
    for (const count of sizes) results.push(await measure(server, count));
    console.log('Bank statements, until the reports show the result');
    for (const step of Object.keys(results[0]))
      for (const [figure, name] of Object.entries({ ms: 'elapsed', processorMs: 'processor' })) {
        const ms = results.map((result) => result[step][figure]);
        const times = sizes.map(
          (count, at) => `${count.toLocaleString('en')} lines ${(ms[at] / 1_000).toFixed(1)} s`,
        );
        const ratio = ms.at(-1) / sizes.at(-1) / (ms[0] / sizes[0]);
        console.log(
          `  ${`${step}, ${name}`.padEnd(24)} ${times.join(', ')}; for each line ${ratio.toFixed(2)}x`,
        );
      }
  });
} finally {
  rmSync(folder, { recursive: true, force: true });
}
