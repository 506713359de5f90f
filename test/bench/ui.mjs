// Measures how soon the terminal browser shows its first screen, beside hledger-ui.
// Usage: npm run bench:ui [-- TRANSACTIONS]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { environment, inTurn, isInstalled, program } from './harness.mjs';
import { Inputs } from './inputs.mjs';
import { printRow, time } from './table.mjs';

const entries = Number(process.argv[2] ?? 100_000);
const [runs, memoryKibibytes, timeoutSeconds, ratioMax] = [3, 4_000_000, 300, 1 / 3];

/** `script` gives the program a pseudo-terminal. The clock stops when the last line of the accounts screen arrives. */
async function firstScreen(...words) {
  const command = words.map((word) => `'${word.replaceAll("'", `'"'"'`)}'`).join(' ');
  const inTerminal = `stty cols 120 rows 40; ulimit -d ${memoryKibibytes}; exec timeout --foreground ${timeoutSeconds} ${command}`;
  const started = performance.now();
  const child = spawn('script', ['-qec', inTerminal, '/dev/null'], {
    env: { ...environment, TERM: 'xterm', SHELL: '/bin/sh' },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  let [output, ms] = [''];
  child.stdout.setEncoding('utf8').on('data', (text) => {
    output += text;
    if (ms !== undefined || !/account balances[^]*quit/.test(output)) return;
    ms = performance.now() - started;
    child.stdin.write('q');
  });
  await once(child, 'close');
  if (ms === undefined) throw new Error(`${command} showed no accounts: ${output}`);
  return { ms };
}

for (const tool of ['hledger-ui', 'script']) if (!isInstalled(tool)) throw new Error(`This needs ${tool}`);
const inputs = new Inputs({ entries });
try {
  const journal = inputs.journal();
  const [ours, theirs] = await inTurn(
    runs,
    () => firstScreen(process.execPath, program, 'hledger', 'ui', '-f', journal),
    () => firstScreen('hledger-ui', '-f', journal),
  );
  const ratio = ours.ms / theirs.ms;
  printRow(
    'hledger ui, first screen / hledger-ui',
    ratio,
    `${time(ours.ms)}; ${time(theirs.ms)}; target at most 0.33`,
  );
  if (ratio > ratioMax) process.exitCode = 1;
} finally {
  inputs.remove();
}
