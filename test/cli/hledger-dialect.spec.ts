/** hledger's other formats, its commands that write, and its JSON routes. */
import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { totalsOf } from '../support/books';
import { describeIf, hasOracles, oracle } from '../support/oracles';
import { useProgram } from '../support/program';
import { scratchFolder } from '../support/scratch';
import { useServer } from '../support/server';

const { run } = useProgram();
const rules =
  'skip 1\nfields date, description, amount\ndate-format %d/%m/%Y\ncurrency $\naccount1 assets:bank\n\nif cafe\n  account2 expenses:food\n';
const statement = (...rows) => `Date,Text,Amount\n${rows.join('\n')}\n`;
const [first, second, third] = [
  '05/01/2026,Pay,900.00',
  '09/01/2026,"Cafe, the",-4.50',
  '12/01/2026,Cafe,(3.00)',
];

function folderWith(files) {
  const cwd = scratchFolder();
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  for (const [name, text] of Object.entries(files)) write(name, text);
  return {
    cwd,
    write,
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    hledger: (args, input?) => run(['hledger', ...args], { cwd, input }),
  };
}

describeIf(hasOracles, 'ledger and hledger are not installed', 'beside hledger', () => {
  const { cwd, hledger } = folderWith({
    'bank.csv': statement(third, second, first),
    'bank.csv.rules': rules,
    'card.ssv': '2026-01-02;A;1.234,50;\n2026-01-03;skip me;1;\n2026-01-04;B;;7,25\n',
    'card.ssv.rules':
      'fields date,description,amount-in,amount-out\ndecimal-mark ,\nif skip\n skip\n\nif|account2|comment\n%description ^A$|income:a|kind:%2\n',
    'work.timeclock':
      'i 2026-01-05 22:30:00 client:a  Night work\no 2026-01-06 01:00:00\ni 2026-01-07 09:00:00 client:b\no 2026-01-07 09:20:00\n',
    'work.timedot':
      '* Notes\n2026-01-05 Monday\nclient:a  .... ..\nadmin  2h\n\n** 2026-01-06\nclient:b  1.5\n',
    'main.journal': 'include work.timedot\n2026-01-01 x\n  a  1,23,456.70 INR\n  b\n',
  });

  it.each([
    'bank.csv print',
    'card.ssv print',
    'work.timeclock print',
    'work.timedot print',
    'main.journal bal',
    'bank.csv print -O sql',
    'bank.csv is -M -O html',
    'bank.csv bal -D -O html',
    'bank.csv print-unique',
  ])('reads and prints %s', async (line) => {
    const [file, ...args] = line.split(' ');
    expect((await hledger(['-f', file, ...args])).stdout).toBe(
      oracle('hledger', ['-f', join(cwd, file), ...args]),
    );
  });
});

it.each([
  [
    statement(first, '31/02/2026,x,1'),
    rules,
    /^counterfoil: bank.csv:3: the date "31\/02\/2026" does not fit %d\/%m\/%Y/,
  ],
  [statement('05/01/2026,x,lots'), rules, /bank.csv:2: "\$lots" is not an amount/],
  [statement(first, '09/01/2026,"open,1'), rules, /bank.csv:3: this is not valid CSV/],
  [statement(first), `${rules}\nacount2 x\n`, /bank.csv.rules:10: "acount2" is neither a rule nor a field/],
  [statement(first), 'include bank.csv.rules\n', /bank.csv.rules:1: the includes go round/],
])('names the place and the cause of a fault in a CSV file or its rules (%#)', async (csv, text, message) => {
  const { hledger } = folderWith({ 'bank.csv': csv, 'bank.csv.rules': text });
  expect(await hledger(['-f', 'bank.csv', 'print'])).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

it.each([
  ['a minus sign from a word processor', statement('09/01/2026,Cafe,\u22124.50')],
  ['the currency in the cell', statement('09/01/2026,Cafe,-$4.50')],
  ['empty rows', statement(',,', '09/01/2026,Cafe,-4.50', '  ')],
])('reads a CSV file with %s', async (_, csv) => {
  const { hledger } = folderWith({ 'bank.csv': csv, 'bank.csv.rules': rules });
  expect((await hledger(['-f', 'bank.csv', 'bal', '-N', 'bank'])).stdout.trim()).toBe('$-4.50  assets:bank');
});

it('keeps text from running in a spreadsheet, a page or SQL', async () => {
  const { hledger } = folderWith({ j: "2026-01-01 =1+1'\n  expenses:<b>  1\n  b\n" });
  const output = async (...args) => (await hledger(['-f', 'j', ...args])).stdout;
  expect(await output('reg', '-O', 'csv')).toContain(`"'=1+1'"`);
  expect(await output('is', '-O', 'html')).toContain('expenses:&lt;b&gt;');
  expect(await output('print', '-O', 'sql')).toContain("'=1+1'''");
});

describe('adding to a journal', () => {
  it('imports each row once, across overlapping files', async () => {
    const { hledger, write, read } = folderWith({
      j: '; mine',
      'bank.csv': statement(first, second),
      'bank.csv.rules': rules,
    });
    const importing = async (...more) => (await hledger(['-f', 'j', 'import', 'bank.csv', ...more])).stdout;
    expect(await importing('--dry-run')).toMatch(/^; would import 2 /);
    expect(await importing()).toBe('imported 2 new transactions from bank.csv\n');
    write('bank.csv', statement(second, second, third));
    expect(await importing()).toBe('imported 2 new transactions from bank.csv\n');
    expect(await importing()).toMatch(/^no new/);
    expect(read('j')).toMatch(/^; mine\n\n2026-01-05 Pay\n/);
    expect((await hledger(['-f', 'j', 'bal', 'bank', '-N'])).stdout.trim()).toBe('$888.00  assets:bank');
  });

  it('leaves it alone if the result would not read', async () => {
    const before = '2026-02-01 x\n  assets:bank  $0 = $0\n';
    const { hledger, read } = folderWith({
      j: before,
      'bank.csv': statement(first),
      'bank.csv.rules': rules,
    });
    expect(await hledger(['-f', 'j', 'import', 'bank.csv'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('nothing was added'),
    });
    expect(read('j')).toBe(before);
    expect(() => read('.latest.bank.csv')).toThrow('ENOENT');
  });

  it('asks for a transaction, offering an earlier one, and does not save one that is unbalanced', async () => {
    const { hledger, read } = folderWith({ j: '2026-01-01 Cafe\n  food  $4.00\n  cash\n' });
    const answers = [
      '2026-02-01',
      'cafe',
      '',
      '$5',
      '',
      '',
      '',
      'y',
      '',
      'odd',
      'a',
      '1',
      'b',
      '2',
      '.',
      '.',
    ];
    const { stdout } = await hledger(['-f', 'j', 'add'], `${answers.join('\n')}\n`);
    expect(stdout).toMatch(/Amount {2}2 \[\$-5.00\].*does not balance.*Added 1 transaction\./s);
    expect(read('j').split('\n\n')[1]).toBe(
      '2026-02-01 cafe\n    food           $5.00\n    cash          $-5.00\n',
    );
  });
});

describe('a book', () => {
  const server = useServer();
  const csvFiles = (text, rulesText = rules) => ({
    files: [
      { path: 'bank.csv', text },
      { path: 'bank.csv.rules', text: rulesText },
    ],
  });
  const totals = async (book) => totalsOf(await book.balance({ minPosition: 'latest' }));

  it('takes a statement as a stretch of time, whose earlier rows are not gone', async () => {
    const book = server.book();
    await book.importJournal(csvFiles(statement(first, second)));
    expect((await book.importJournal(csvFiles(statement(second, third)))).entries).toEqual({
      added: 1,
      unchanged: 1,
      edited: 0,
      removed: 0,
    });
    expect((await totals(book))['assets:bank']).toBe('892.50 $');
  });

  it('does not post a row again when its rules change', async () => {
    const book = server.book();
    await book.importJournal(csvFiles(statement(second)));
    const changed = csvFiles(statement(second), rules.replace('food', 'coffee'));
    await expect(book.importJournal(changed)).rejects.toMatchObject({ problem: { code: 'import_changed' } });
    await book.importJournal({ ...changed, amend: true });
    expect(await totals(book)).toMatchObject({ 'assets:bank': '-4.50 $', 'expenses:coffee': '4.50 $' });
  });

  it('refuses a number in a statement that could be read in two ways', async () => {
    const text = statement('05/01/2026,Pay,"1,900"');
    await expect(server.book().importJournal(csvFiles(text))).rejects.toThrow('two ways');
    const book = server.book();
    await book.importJournal(csvFiles(text, `decimal-mark .\n${rules}`));
    expect((await totals(book))['assets:bank']).toBe('1900 $');
  });

  it("takes the newest download of a rules file, in the rules' encoding and the reader's time zone", async () => {
    const row = (text) => Buffer.from(`2026-01-05 23:00,${text},-4\n`, 'latin1');
    const { cwd } = folderWith({
      'bank.rules':
        'source ./day-*.csv\nencoding cp1251\ntimezone UTC\ndate-format %F %R\nfields date,description,amount\naccount1 bank\n',
      'day-1.csv': row('\xca\xe0\xf4\xe5'),
      'day-2.csv': row('older'),
    });
    utimesSync(join(cwd, 'day-2.csv'), 1, 1);
    const env = { TZ: 'Asia/Tokyo', COUNTERFOIL_URL: server.url, COUNTERFOIL_TOKEN: server.token };
    const printed = async (...args) => (await run(['hledger', ...args, 'print'], { cwd, env })).stdout;
    expect(await run(['import', 'bank.rules', '--book', 'rules'], { cwd, env })).toMatchObject({
      stderr: '',
    });
    expect(await printed('-f', 'bank.rules')).toMatch(/^2026-01-06 Кафе\n/);
    expect(await printed('--book', 'rules')).toMatch(/^2026-01-06 Кафе\n/);
  });

  it('takes options for reading, and refuses others', async () => {
    const files = [{ path: 'timedot:hours', text: '2026-01-05\nwork  ..\n' }];
    const book = server.book();
    await expect(book.importJournal({ files, options: ['file=/x'] })).rejects.toMatchObject({
      problem: { field: 'options' },
    });
    await book.importJournal({ files, options: ['alias=work=paid'] });
    expect(await totals(book)).toEqual({ paid: '0.50 ' });
  });

  it('gives balances by period as data, knowing the types and tags of its accounts', async () => {
    const text =
      'account till  ; type:C, shop:north\n2026-01-05 a\n  till  $9\n  sales\n2026-02-05 b\n  till  $1\n  sales\n';
    const book = server.book();
    const { position: minPosition } = await book.importJournal({
      files: [{ path: 'j', text }],
      dialect: 'hledger',
    });
    for (const query of ['type:A', 'tag:shop=north']) {
      const { periods } = await book.balance({ minPosition, query, dialect: 'hledger', interval: 'monthly' });
      expect(periods.map((period) => totalsOf(period))).toEqual([{ till: '9 $' }, { till: '1 $' }]);
    }
  });

  it("answers hledger-web's routes", async () => {
    const text =
      'P 2026-01-01 EUR $1.10\n2026-01-05 Pay\n  assets:bank  $9.50\n  income\n2026-01-06 Fee\n  assets:bank  $-1.00\n  fees\n';
    const { position } = await server
      .book('web')
      .importJournal({ files: [{ path: 'j', text }], dialect: 'hledger' });
    const get = async (route) =>
      (await server.request('GET', `/v1/books/web/hledger/${route}?minPosition=${position}`)).body;
    const mantissas = (amounts) => amounts.map(({ aquantity }) => aquantity.decimalMantissa);
    expect(await get('accountnames')).toEqual(['assets', 'assets:bank', 'fees', 'income']);
    expect(await get('commodities')).toEqual(['$']);
    expect(await get('prices')).toEqual([
      {
        mpdate: '2026-01-01',
        mpfrom: 'EUR',
        mpto: '$',
        mprate: { decimalMantissa: 110, decimalPlaces: 2, floatingPoint: 1.1 },
      },
    ]);
    expect((await get('transactions')).map(({ tindex, tdescription }) => [tindex, tdescription])).toEqual([
      [1, 'Pay'],
      [2, 'Fee'],
    ]);
    expect(
      (await get('accounts')).slice(0, 2).map(({ aname, aibalance }) => [aname, mantissas(aibalance)]),
    ).toEqual([
      ['root', [0]],
      ['assets', [850]],
    ]);
    expect((await get('accounttransactions/assets:bank')).map((row) => [row[3], mantissas(row[5])])).toEqual([
      ['fees', [850]],
      ['income', [950]],
    ]);
    expect((await get('nothing')).status).toBe(404);
  });
});
