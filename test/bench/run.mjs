// Measures both sides of each target in one run, and checks that their answers agree. See docs/performance.md.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { isInstalled } from './harness.mjs';
import { Inputs } from './inputs.mjs';
import { clusterRowNames, clusterRows } from './rows/cluster.mjs';
import { documentRows } from './rows/documents.mjs';
import { fileRows, startRows } from './rows/file.mjs';
import { importRows, scaleRows } from './rows/history.mjs';
import { invoiceRows } from './rows/invoices.mjs';
import { paymentRows } from './rows/payments.mjs';
import { bookRows, postingRows } from './rows/posting.mjs';
import { readRows } from './rows/reads.mjs';
import { streamRows } from './rows/stream.mjs';
import { walletRows } from './rows/wallets.mjs';
import { missed } from './table.mjs';

/** A benchmark that prints its own figures. */
const script = (name, sizesOf) => (inputs) => {
  const args = sizesOf(inputs).map((size) => String(Math.ceil(size)));
  const { status } = spawnSync(process.execPath, [`test/bench/${name}.mjs`, ...args], { stdio: 'inherit' });
  if (status !== 0) throw new Error(`${name}.mjs failed`);
};

const groups = {
  start: startRows,
  file: fileRows,
  import: importRows,
  reads: readRows,
  posting: postingRows,
  payments: paymentRows,
  stream: streamRows,
  books: bookRows,
  wallets: walletRows,
  scale: scaleRows,
  cluster: clusterRows,
  invoices: invoiceRows,
  documents: documentRows,
  bank: script('bank', ({ entries }) => [entries / 10, entries]),
};
const defaults = { entries: 100_000, seconds: 5, runs: 3 };

function refuse(cause) {
  console.error(`${cause}

Usage: npm run bench -- [GROUP...] [--entries N] [--seconds N] [--runs N]
Groups: ${Object.keys(groups).join(', ')}
Some rows of the cluster: cluster:ROW,ROW of ${clusterRowNames.join(', ')}`);
  process.exit(1);
}

function groupNamed(name) {
  const rows = /^cluster:(.+)/.exec(name)?.[1].split(',');
  if (rows?.every((row) => clusterRowNames.includes(row))) return (inputs) => clusterRows(inputs, rows);
  return Object.hasOwn(groups, name) ? groups[name] : undefined;
}

function readArguments() {
  const options = Object.fromEntries(Object.keys(defaults).map((name) => [name, { type: 'string' }]));
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const sizes = { ...defaults };
  for (const [name, text] of Object.entries(values)) {
    if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} takes a whole number`);
    sizes[name] = Number(text);
  }
  const unknown = positionals.find((name) => groupNamed(name) === undefined);
  if (unknown !== undefined) throw new Error(`There is no group "${unknown}"`);
  return { chosen: positionals.length > 0 ? positionals : Object.keys(groups), sizes };
}

const { chosen, sizes } = await Promise.resolve()
  .then(readArguments)
  .catch((error) => refuse(error.message));
if (!isInstalled('/usr/bin/time')) refuse('The benchmark needs GNU time.');

const inputs = new Inputs(sizes);
process.once('exit', () => inputs.remove()).once('SIGINT', () => process.exit(130));
console.log(
  `${sizes.entries} entries; ${cpus().length} cores of ${cpus()[0].model}; Node ${process.version}`,
);
const failed = [];
for (const name of chosen) {
  console.log(`\n[${name}] after ${process.uptime().toFixed(0)} s`);
  try {
    await groupNamed(name)(inputs);
  } catch (error) {
    failed.push(name);
    console.log(`FAILED: ${error.message.slice(0, 2_000)}`);
  }
}
console.log(
  failed.length > 0 ? `\nFailed: ${failed.join(', ')}.` : '\nEvery answer that was checked agreed.',
);
console.log(missed.length > 0 ? `Missed: ${missed.join('; ')}.` : 'Every target that was measured holds.');
process.exitCode = failed.length > 0 ? 1 : 0;
