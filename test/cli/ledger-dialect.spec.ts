/** What surrounds Ledger's reports, on the built program, and what it refuses. */
import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createEngine } from '../../apps/cli/src/library';
import { useProgram } from '../support/program';
import { useServer } from '../support/server';

const { home, run } = useProgram();
const journal =
  '2026-01-05 Broker\n  Assets:Shares  10 ACME @ $5.00\n  Assets:Bank\n\n2026-01-09 Cafe\n  Expenses:Food  $4.50\n  Assets:Bank\n';
const write = (name, text) => (writeFileSync(join(home, name), text), join(home, name));
const ledger = (args, options?) => run(['ledger', ...args], options);
const file = write('books.ledger', journal);

describe('options', () => {
  it('come from the init file, then the environment, then the command line', async () => {
    const init = write('init', `--file ${file}\n--date-format %Y\n--format %(date) %(payee)\\n\n`);
    const report = async (args, env) =>
      (await ledger(['reg', 'Food', ...args], { env: { LEDGER_INIT_FILE: init, ...env } })).stdout;
    expect(await report([], {})).toBe('2026 Cafe\n');
    expect(await report([], { LEDGER_DATE_FORMAT: '%m' })).toBe('01 Cafe\n');
    expect(await report(['-y', '%d'], { LEDGER_DATE_FORMAT: '%m' })).toBe('09 Cafe\n');
  });

  it('send the report through a pager, in colour', async () => {
    const { stdout } = await ledger([
      '-f',
      file,
      'bal',
      'Bank',
      '--force-pager',
      '--pager',
      'sed s/^/paged/',
      '--force-color',
    ]);
    expect(stdout).toMatch(/^paged +\W\[31m\$-54.50\W\[0m/);
  });
});

it('takes commands from standard input, and outlives a mistake', async () => {
  const { stdout, stderr } = await ledger(['-f', file], { input: 'payees\nnonsense\naccounts Food\n' });
  expect(stdout).toBe('Broker\nCafe\nExpenses:Food\n');
  expect(stderr).toContain('there is no command "nonsense"');
});

it('fetches quotes only with a command that the user names, and keeps them', async () => {
  const prices = join(home, 'prices.db');
  const args = ['-f', file, 'bal', 'Shares', '-V', '--download', '--price-db', prices];
  expect(await ledger(args)).toMatchObject({ status: 1, stderr: expect.stringContaining('--getquote') });
  expect(existsSync(prices)).toBe(false);
  chmodSync(write('quote', '#!/bin/sh\necho "2026-02-01 00:00:00 $1 \\$7.00"\n'), 0o755);
  expect((await ledger([...args, '--getquote', join(home, 'quote')])).stdout).toMatch(
    /\$70.00 {2}Assets:Shares/,
  );
  expect(readFileSync(prices, 'utf8')).toBe('P 2026-02-01 00:00:00 ACME $7.00\n');
});

it.each([
  ['Python', 'python\n  import os\n', 'bal', /:1: a journal cannot run Python/],
  ['runaway recursion', `define f(x) = f(x + 1)\n${journal}`, 'reg --amount f(1)', /deep/],
  [
    'an expression that doubles for ever',
    `define f(x) = x > 40 ? 1 : f(x + 1) + f(x + 1)\n${journal}`,
    'reg --amount f(1)',
    /steps/,
  ],
  ['a back-reference', journal, "reg '/(a+)\\1/'", /not a valid pattern/],
  [
    'an endless forecast',
    `~ daily\n  A  $1\n  B\n${journal}`,
    'reg --forecast true --forecast-years 9000',
    /at most/,
  ],
])('refuses %s', async (_, text, args, cause) => {
  await expect((async () => (await createEngine().load({ text })).run(args))()).rejects.toThrow(cause);
});

it("reads a word processor's minus sign, and keeps text from running in a spreadsheet", async () => {
  const books = await createEngine().load({ text: '2026-01-01 =1+1\n  A  $\u22125\n  B\n' });
  expect(await books.run('csv A')).toBe(`"2026/01/01","","'=1+1","A","$","-5","",""\n`);
});

it('matches a pattern that would make other engines backtrack', async () => {
  const books = await createEngine().load({ text: `2026-01-01 ${'a'.repeat(60)}!\n  A  1\n  B\n` });
  expect(await books.run(['reg', '@/^(a+)+$/'])).toBe('');
});

describe('GET /run', () => {
  const server = useServer();

  it.each([
    ...[
      '--file=/x',
      '--output=/x',
      '--init-file=/x',
      '--price-db=/x',
      '--script=/x',
      '--pager=x',
      '--download',
      '--getquote=x',
    ].map((option) => ['ledger', ['bal', option]]),
    ['ledger', ['convert', 'x.csv']],
    ['ledger', ['source', 'x']],
    ...['--file=/x', '--output-file=/x', '--rules-file=/x', '--new'].map((option) => [
      'hledger',
      ['print', option],
    ]),
    ...['add', 'import', 'files', 'diff'].map((command) => ['hledger', [command]]),
  ])('refuses %s %s', async (dialect, args) => {
    await server
      .book('run')
      .open({})
      .catch(() => undefined);
    const query = new URLSearchParams([['dialect', dialect], ...args.map((arg) => ['arg', arg])]);
    const { status, body } = await server.request('GET', `/v1/books/run/run?${query}`);
    expect({ status, field: body.field }).toEqual({ status: 400, field: 'arg' });
  });
});
