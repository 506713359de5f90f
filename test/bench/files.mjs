// Measures reports on a file beside Ledger and hledger in one run. Usage: npm run bench:files [-- TRANSACTIONS]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { isInstalled, median, program } from './harness.mjs';
import { makeJournal } from './journal.mjs';

const transactions = Number(process.argv[2] ?? 100_000);
const [runs, longSeconds, memoryKibibytes, timeoutSeconds] = [3, 30, 4_000_000, 300];

if (!['ledger', 'hledger', '/usr/bin/time'].every(isInstalled)) {
  console.error('The benchmark needs ledger, hledger and GNU time.');
  process.exit(1);
}

const folder = mkdtempSync(join(tmpdir(), 'counterfoil-bench-'));

function journalOf(count) {
  const path = join(folder, `${count}.journal`);
  writeFileSync(path, makeJournal(count));
  return path;
}

function once(command) {
  const report = join(folder, 'time');
  const script = `ulimit -d ${memoryKibibytes}; exec /usr/bin/time -o "$0" -f '%e %M' timeout ${timeoutSeconds} "$@"`;
  const { status } = spawnSync('sh', ['-c', script, report, ...command], {
    stdio: 'ignore',
    env: { ...process.env, LANG: 'C.UTF-8' },
  });
  const [seconds, kibibytes] = readFileSync(report, 'utf8').trim().split('\n').at(-1).split(' ').map(Number);
  return { seconds, megabytes: kibibytes / 1_024, failed: status !== 0 };
}

/** Medians of wall time and peak memory. The commands take turns, and a pair that fails or takes long runs once. */
function measure(...commands) {
  const rounds = [commands.map(once)];
  while (rounds.length < runs && rounds[0].every(({ failed, seconds }) => !failed && seconds < longSeconds))
    rounds.push(commands.map(once));
  return commands.map((_, at) => {
    const middle = (name) => median(rounds.map((round) => round[at][name]));
    return {
      seconds: middle('seconds'),
      megabytes: middle('megabytes'),
      failed: rounds.some((round) => round[at].failed),
    };
  });
}

const figures = ({ seconds, megabytes, failed }) =>
  `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB${failed ? ', failed' : ''}`.padEnd(28);

function compare(label, ours, other) {
  const ratios = `${(ours.seconds / other.seconds).toFixed(2)} of the time, ${(ours.megabytes / other.megabytes).toFixed(2)} of the memory`;
  console.log(`${label.padEnd(30)}${figures(ours)}${figures(other)}${ratios}`);
  if (ours.failed) process.exitCode = 1;
}

try {
  const journal = journalOf(transactions);
  const ours = (file, tool, ...args) => [process.execPath, program, tool, '-f', file, ...args];
  console.log(
    `${transactions} transactions; ${cpus().length} cores of ${cpus()[0].model}; Node ${process.version}\n`,
  );
  console.log(`${''.padEnd(30)}${'Counterfoil'.padEnd(28)}The other`);
  for (const line of [
    'ledger bal',
    'ledger reg',
    'ledger print',
    'hledger bal -M',
    'hledger reg',
    'hledger print',
  ]) {
    const [tool, ...args] = line.split(' ');
    compare(line, ...measure(ours(journal, tool, ...args), [tool, '-f', journal, ...args]));
  }
  compare(
    'ledger print, twice the file',
    ...measure(ours(journalOf(transactions * 2), 'ledger', 'print'), ours(journal, 'ledger', 'print')),
  );
} finally {
  rmSync(folder, { recursive: true });
}
