// Measures Counterfoil beside Ledger in one run. Usage: npm run bench [-- TRANSACTIONS]
import { deepStrictEqual } from 'node:assert';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { isInstalled, median, program, runProcess, startServer, timed } from './harness.mjs';
import { dayAt, makeJournal, randomBelow } from './journal.mjs';

const transactions = Number(process.argv[2] ?? 100_000);
const [processRuns, requestRuns] = [3, 41];
const below = randomBelow(7);
const randomDate = () => dayAt(30 + below(3600));

if (!isInstalled('ledger')) {
  console.error('The benchmark compares with Ledger, which is not installed.');
  process.exit(1);
}

const folder = mkdtempSync(join(tmpdir(), 'counterfoil-bench-'));
const journal = join(folder, 'bench.journal');
writeFileSync(journal, makeJournal(transactions));
const server = await startServer(join(folder, 'data'));

async function medianOf(runs, work) {
  const times = [];
  for (let run = 0; run < runs; run++) times.push((await work(run)).ms);
  return median(times);
}

/** Posts a back-dated entry, to the book and the file alike, and times the balance that must include it. */
async function balanceAfterWrite(end) {
  const date = randomDate();
  const postings = [
    { account: 'Expenses:Dept0:Item0', amount: { quantity: '1.23', commodity: '$' } },
    { account: 'Assets:Bank:Account0' },
  ];
  appendFileSync(journal, `\n${date} Bench\n    Expenses:Dept0:Item0  $1.23\n    Assets:Bank:Account0\n`);
  const { position } = await server.call('POST', 'book0/entries', { date, description: 'Bench', postings });
  return timed(() => server.call('GET', `book0/balance?minPosition=${position}${end ? `&end=${end}` : ''}`));
}

async function checkAgreement(end) {
  const { accounts } = (await balanceAfterWrite(end)).result;
  const written = ({ quantity, commodity }) =>
    commodity === '$' ? `$${quantity}` : `${quantity} ${commodity}`;
  const ours = accounts
    .filter(({ own }) => own.length > 0)
    .map(({ account, own }) => `${own.map(written).join('\n')}  ${account}`);
  const theirs = await runProcess('ledger', [
    '-f',
    journal,
    'bal',
    '--flat',
    '--no-total',
    ...(end ? ['-e', end] : []),
  ]);
  deepStrictEqual(ours.join('\n'), theirs.replace(/^ +/gm, '').trimEnd());
}

try {
  const ledgerMs = await medianOf(processRuns, () =>
    timed(() => runProcess('ledger', ['-f', journal, 'bal'])),
  );
  const importMs = await medianOf(processRuns, (run) =>
    timed(() =>
      runProcess(process.execPath, [program, 'import', journal, '--book', `book${run}`], server.environment),
    ),
  );
  const wholeMs = await medianOf(requestRuns, () => balanceAfterWrite());
  const datedMs = await medianOf(requestRuns, () => balanceAfterWrite(randomDate()));
  for (const end of [undefined, randomDate()]) await checkAgreement(end);

  const row = (work, ms, ratio) =>
    console.log(`${work.padEnd(46)}${ms.toFixed(1).padStart(9)} ms   ${ratio}`);
  const faster = (ms) => `${(ledgerMs / ms).toFixed(0)} times faster`;
  console.log(
    `${transactions} transactions; ${cpus().length} cores of ${cpus()[0].model}; Node ${process.version}; medians\n`,
  );
  row('ledger bal, whole process', ledgerMs, '');
  row('Import, until projected', importMs, `${(importMs / ledgerMs).toFixed(1)} times as long`);
  row('Balance, just after a write', wholeMs, faster(wholeMs));
  row('Balance at a random date, just after a write', datedMs, faster(datedMs));
  console.log("\nThe service's balances equal Ledger's.");
} finally {
  await server.stop();
  rmSync(folder, { recursive: true });
}
