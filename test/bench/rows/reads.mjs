// Reports from the service, each just after a back-dated write, beside the same report in Ledger.
import { deepStrictEqual, ok } from 'node:assert';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { inTurn, measureProcess, startServer, timed, using } from '../harness.mjs';
import { dayAt, randomBelow } from '../journal.mjs';
import { memory, printRow, time } from '../table.mjs';

const [warmUps, requestRuns, pageRows] = [20, 61, 100];

const written = ({ quantity, commodity }) =>
  commodity === '$' ? `$${quantity}` : `${quantity} ${commodity}`;
const yearOf = (date) => Number(date.slice(0, 4));
const balanceLines = ({ accounts }) =>
  accounts.flatMap(({ account, own }) =>
    own.length > 0 ? `${own.map(written).join('\n')}  ${account}` : [],
  );
const flat = ['--flat', '--no-total'];
const rowsAs = (format) => ['--date-format', '%F', '--format', `${format}\n`];

/** Each has the request and Ledger's arguments for a date, and the service's answer as the lines that Ledger prints. */
export const questions = [
  {
    name: 'Balance at a date',
    timesFaster: 250,
    path: (date) => `balance?end=${date}`,
    ledger: (date) => ['bal', '-e', date, ...flat],
    lines: balanceLines,
  },
  {
    name: 'Register page',
    timesFaster: 100,
    path: (date) => `register?query=Assets:Bank:Account3&begin=${date}&historical=true&limit=${pageRows}`,
    ledger: (date) => [
      ...['reg', 'Assets:Bank:Account3', '--display', `date>=[${date}]`, '--head', String(pageRows)],
      ...rowsAs('%(date) %(display_amount) %(display_total)'),
    ],
    lines: ({ rows }) =>
      rows.map(({ date, amount, total }) => `${date} ${written(amount)} ${total.map(written)}`),
  },
  {
    name: "A year's monthly budget",
    timesFaster: 50,
    path: (date) => `budget?query=Expenses&begin=${yearOf(date)}-01-01&end=${yearOf(date) + 1}-01-01`,
    ledger: (date) => [
      ...['reg', 'Expenses', '--budget', '--monthly', '--period', String(yearOf(date))],
      ...rowsAs('%(date) %(account) %(-display_amount)'),
    ],
    lines: ({ periods }) =>
      periods.flatMap(({ begin, accounts }) =>
        accounts
          .filter(({ account, remaining }) => account.includes(':') && remaining.length > 0)
          .map(({ account, remaining }) => `${begin} ${account} ${remaining.map(written)}`),
      ),
  },
  {
    name: 'Balance at market value',
    timesFaster: 50,
    path: (date) => `balance?end=${date}&value=$`,
    ledger: (date) => ['bal', '-X', '$', '-e', date, ...flat],
    lines: balanceLines,
  },
];

export function randomDates(seed) {
  const below = randomBelow(seed);
  return () => dayAt(30 + below(3_550));
}

/** Posts to accounts that the journal's own totals leave aside, and gives the entry as a journal's text too. */
async function postAt(server, date) {
  const postings = [
    { account: 'Equity:Bench', amount: { quantity: '1.23', commodity: '$' } },
    { account: 'Assets:Bank:Account0' },
  ];
  const { position } = await server.call('POST', 'main/entries', { date, description: 'Bench', postings });
  return { position, text: `${date} Bench\n    Equity:Bench  $1.23\n    Assets:Bank:Account0\n` };
}

/** The median time until the whole answer has arrived, on each server in turn. It waits for the write before it. */
export async function timeQuestion({ path }, servers, onWrite = () => undefined) {
  const nextDate = randomDates(7);
  const askers = servers.map((server) => async () => {
    const { position, text } = await postAt(server, nextDate());
    const date = nextDate();
    const answer = await timed(() => server.send('GET', `main/${path(date)}&minPosition=${position}`));
    onWrite(text);
    return { ...answer, date };
  });
  await inTurn(warmUps, ...askers);
  return inTurn(requestRuns, ...askers);
}

export async function readRows(inputs) {
  const { folder, journal } = await inputs.takeImport();
  const later = join(inputs.newFolder(), 'later.journal');
  await using(startServer(folder), async (server) => {
    for (const question of questions) {
      const [ours] = await timeQuestion(question, [server], (text) => appendFileSync(later, text));
      const args = ['-f', journal, '-f', later, ...question.ledger(ours.date)];
      const [ledger] = await inTurn(inputs.runs, () => measureProcess('ledger', args));
      const lines = question.lines(JSON.parse(ours.result));
      ok(lines.length > 0, `${question.name} is empty`);
      deepStrictEqual(lines.join('\n'), ledger.result.replace(/^ +/gm, '').trimEnd());
      const figures = `${time(ledger.ms)}, ${memory(ledger.megabytes)}; ${time(ours.ms)}, ${memory(server.peakMegabytes())}`;
      printRow(`${question.name}: Ledger / service`, ledger.ms / ours.ms, figures, {
        atLeast: question.timesFaster,
      });
    }
  });
}
