// Measures more reports on a file beside Ledger and hledger. Usage: npm run bench:files [-- TRANSACTIONS]
import { inTurn, measureProcess, program } from './harness.mjs';
import { Inputs } from './inputs.mjs';
import { memory, printRow, time } from './table.mjs';

const entries = Number(process.argv[2] ?? 100_000);
const [runs, longMs] = [3, 30_000];
const inputs = new Inputs({ entries });

const ours = (journal, tool, ...args) => [process.execPath, program, tool, '-f', journal, ...args];

/** A pair of commands that fails or takes long runs once. */
async function compare(work, ...commands) {
  const works = commands.map(
    ([command, ...args]) =>
      () =>
        measureProcess(command, args, { output: 'ignore', mayFail: true }),
  );
  let outcomes = await inTurn(1, ...works);
  if (outcomes.every(({ failed, ms }) => !failed && ms < longMs)) outcomes = await inTurn(runs, ...works);
  const figures = outcomes.map(
    ({ ms, megabytes, failed }) => `${time(ms)}, ${memory(megabytes)}${failed ? ', failed' : ''}`,
  );
  printRow(work, outcomes[0].ms / outcomes[1].ms, figures.join('; '));
  if (outcomes[0].failed) process.exitCode = 1;
}

try {
  const journal = inputs.journal();
  for (const line of ['ledger reg', 'ledger print', 'hledger bal -M', 'hledger reg', 'hledger print']) {
    const [tool, ...args] = line.split(' ');
    await compare(`${line} / the tool`, ours(journal, tool, ...args), [tool, '-f', journal, ...args]);
  }
  const doubled = inputs.journal(entries * 2);
  await compare(
    'ledger print: twice the entries',
    ours(doubled, 'ledger', 'print'),
    ours(journal, 'ledger', 'print'),
  );
} finally {
  inputs.remove();
}
