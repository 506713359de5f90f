// `counterfoil ledger bal` on a file, as a whole process.
import { strictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { counterfoil, environment, inTurn, measureProcess, program, runProcess, timed } from '../harness.mjs';
import { memory, printRow, time } from '../table.mjs';

const startRuns = 31;

export async function startRows(inputs) {
  const node = (...args) =>
    timed(() => execFileSync(process.execPath, args, { env: environment, encoding: 'utf8' }));
  const journal = inputs.journal(100);
  const withoutPrices = join(inputs.newFolder(), 'entries.journal');
  writeFileSync(withoutPrices, readFileSync(journal, 'utf8').replace(/^P .*\n/gm, ''));
  for (const [work, file] of [
    ['bal on 100 entries and 7,306 prices / node -e 0', journal],
    ['bal on 100 entries alone / node -e 0', withoutPrices],
  ]) {
    const args = ['-f', file, 'bal'];
    const [ours, bare] = await inTurn(
      startRuns,
      () => node(program, 'ledger', ...args),
      () => node('-e', '0'),
    );
    strictEqual(ours.result, await runProcess('ledger', args));
    printRow(work, ours.ms / bare.ms, `${time(ours.ms)}; ${time(bare.ms)}`, { atMost: 2.5 });
  }
}

export async function fileRows(inputs) {
  const args = ['-f', inputs.journal(), 'bal'];
  const [ours, ledger] = await inTurn(
    inputs.runs + 2,
    () => counterfoil(['ledger', ...args]),
    () => measureProcess('ledger', args),
  );
  strictEqual(ours.result, ledger.result);
  printRow('bal on the file / Ledger, time', ours.ms / ledger.ms, `${time(ours.ms)}; ${time(ledger.ms)}`, {
    atMost: 0.5,
  });
  const figures = `${memory(ours.megabytes)}; ${memory(ledger.megabytes)}`;
  printRow('bal on the file / Ledger, memory', ours.megabytes / ledger.megabytes, figures, { atMost: 1 });
}
