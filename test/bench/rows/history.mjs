// Work on a whole history: beside hledger, and beside itself on ten times the entries.
import { deepStrictEqual, match, strictEqual } from 'node:assert';
import { closeSync, openSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { counterfoil, inTurn, measureProcess, startServer, using } from '../harness.mjs';
import { memory, printRow, time } from '../table.mjs';
import { overviewRows } from './overview.mjs';
import { questions, timeQuestion } from './reads.mjs';
import { firstSearchRow, searchRows } from './search.mjs';

const serverMegabytesMax = 1_000;

export async function importRows(inputs) {
  const args = ['bal', '--flat', '--no-total'];
  const [ours, hledger] = await inTurn(
    inputs.runs,
    () => inputs.importAfresh(),
    () => measureProcess('hledger', ['-f', inputs.journal(), ...args]),
  );
  await using(startServer(ours.folder), async (server) => {
    const { result } = await counterfoil(['hledger', ...args, '--book', 'main'], { env: server.environment });
    strictEqual(result, hledger.result);
  });
  const figures = `${time(ours.ms)}, ${memory(ours.megabytes)}; ${time(hledger.ms)}, ${memory(hledger.megabytes)}`;
  printRow('Import, until projected / hledger bal', ours.ms / hledger.ms, figures, { atMost: 1 });
}

function printGrowth(work, small, large, atMost) {
  const figures = [large, small].map(
    ({ ms, megabytes }) => time(ms) + (megabytes ? `, ${memory(megabytes)}` : ''),
  );
  printRow(`${work}: ten times the entries`, large.ms / small.ms, figures.join('; '), { atMost });
}

/** Ledger takes minutes on the larger journal, so its expenses are added up here instead. */
async function checkExpenses(server, journal) {
  let cents = 0;
  for (const [, digits] of readFileSync(journal, 'latin1').matchAll(/:Item\d+ {2}\$(\S+)/g))
    cents += Number(digits.replace('.', ''));
  const { total } = await server.call('GET', 'main/balance?query=^Expenses');
  strictEqual(total[0].quantity.replace('.', ''), String(cents));
}

/** Gives the log as a file, and the balance that a rebuild must come to again. */
function exportLog({ folder, journal }, file) {
  return using(startServer(folder), async (server) => {
    await checkExpenses(server, journal);
    const output = openSync(file, 'w');
    await counterfoil(['export', '--book', 'main', '--format', 'events'], {
      env: server.environment,
      output,
    });
    closeSync(output);
    return server.call('GET', 'main/balance');
  });
}

async function verifyAndRebuild(inputs, imported, runs) {
  const file = join(inputs.newFolder(), 'events.jsonl');
  const balance = await exportLog(imported, file);
  const [verify, rebuild] = await inTurn(
    runs,
    () => counterfoil(['verify', file]),
    () => counterfoil(['rebuild', '--data', imported.folder]),
  );
  rmSync(file);
  match(verify.result.replaceAll(',', ''), new RegExp(`^ok: ${balance.position} events`));
  await using(startServer(imported.folder), async (server) =>
    deepStrictEqual(await server.call('GET', 'main/balance'), balance),
  );
  return { verify, rebuild };
}

async function restart(folder) {
  const postings = [
    { account: 'Equity:Bench', amount: { quantity: '1', commodity: '$' } },
    { account: 'Equity:Other' },
  ];
  const started = performance.now();
  return using(startServer(folder), async (server) => {
    await server.call('POST', 'main/entries', { date: '2024-12-31', postings });
    return { ms: performance.now() - started };
  });
}

export async function scaleRows(inputs) {
  const small = await inputs.takeImport();
  const large = await inputs.takeImport(inputs.entries * 10);
  printGrowth('Import', small, large, 12);
  const bytes = readdirSync(large.folder).reduce(
    (sum, name) => sum + statSync(join(large.folder, name)).size,
    0,
  );
  printRow(
    "The server's peak memory in that import, MB",
    large.megabytes,
    `${memory(bytes / 2 ** 20)} on disk`,
    {
      atMost: serverMegabytesMax,
    },
  );

  const empty = inputs.newFolder();
  await using(startServer(empty), (server) => server.call('PUT', 'main', {}));
  const [fresh, full] = await inTurn(
    inputs.runs,
    () => restart(empty),
    () => restart(large.folder),
  );
  printRow(
    'Restart to first post: ten times the entries / none',
    full.ms / fresh.ms,
    `${time(full.ms)}; ${time(fresh.ms)}`,
    { atMost: 2 },
  );

  await using(startServer(small.folder), (smaller) =>
    using(startServer(large.folder), async (larger) => {
      await firstSearchRow([smaller, larger]);
      for (const question of questions)
        printGrowth(question.name, ...(await timeQuestion(question, [smaller, larger])), 2);
      const books = [
        { ...small, server: smaller },
        { ...large, server: larger },
      ];
      await searchRows(books);
      await overviewRows(inputs, books[1]);
    }),
  );

  const few = await verifyAndRebuild(inputs, small, inputs.runs);
  const many = await verifyAndRebuild(inputs, large, 1);
  printGrowth('Verify', few.verify, many.verify, 12);
  printGrowth('Rebuild', few.rebuild, many.rebuild, 12);
}
