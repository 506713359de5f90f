/** Files of kinds that were once misread or refused, each as a report and imported without a dialect. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { filesInMemory, gatherFiles } from '@counterfoil/journal';
import { textOf, totalsOf } from '../support/books';
import { runDialect } from '../support/dialects';
import { useServer } from '../support/server';

const folder = join(__dirname, '../fixtures/journals');
const texts = Object.fromEntries(
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
    .map((path) => [relative(folder, path), readFileSync(path, 'utf8')]),
);
const server = useServer();
const report = (file, command, dialect = 'hledger') => runDialect(dialect, { [file]: '', ...texts }, command);

async function imported(file) {
  const book = server.book();
  const files = [...gatherFiles(file, filesInMemory(new Map(Object.entries(texts))))];
  const { position } = await book.importJournal({ files: files.map(([path, text]) => ({ path, text })) });
  return { book, position, totals: totalsOf(await book.balance({ minPosition: position })) };
}

it.each([
  ['rules-same-line-and.csv', { 'expenses:food': '4.50', 'expenses:unknown': '60.00' }],
  ['rules-match-group.csv', { 'expenses:Corner Cafe': '4.50', 'expenses:Paper Shop': '60.00' }],
  ['rules-archive.csv', { 'assets:bank': '-64.50' }],
  ['double-star/main.journal', { 'expenses:rent': '110 $' }],
  ['type-gain.journal', { 'revenue:gains': '-10 $' }],
  ['year-zero.journal', { 'energy:used': '2 kWh' }],
  ['letters.timedot', { work: '1.00', admin: '0.50' }],
  [
    'conversion-with-cost.journal',
    { 'assets:dollars': '-110 $', 'assets:euros': '100 EUR', 'equity:conversion': '110 $, -100 EUR' },
  ],
])('%s', async (file, expected) => {
  const { lines } = await report(file, 'balance -N -O csv --layout=bare');
  const rows = lines.slice(1).map((line) => JSON.parse(`[${line}]`));
  const { totals } = await imported(file);
  for (const [account, balance] of Object.entries(expected)) {
    const own = rows.filter(([name]) => name === account);
    expect(own.map(([, commodity, quantity]) => `${quantity} ${commodity}`.trim()).join(', ')).toBe(balance);
    expect(totals[account].trim()).toBe(balance);
  }
});

it('one declared type leaves the other assets on the balance sheet', async () => {
  const { lines } = await report('one-declared-type.journal', 'balancesheet -O csv');
  expect(lines.at(-1)).toBe('"Net:","$1000"');
  const { book, position } = await imported('one-declared-type.journal');
  const fromBook = await textOf(
    book.run('hledger', ['balancesheet', '-O', 'csv'], { minPosition: position }),
  );
  expect(fromBook.trim().split('\n')).toEqual(lines);
});

it('a comma that may be either mark is named', async () => {
  const doubt = 'comma.hledger:1: "$1,000" can be read in two ways';
  await expect(imported('comma.hledger')).rejects.toThrow(doubt);
  expect((await report('comma.hledger', 'balance')).warnings).toEqual([expect.stringContaining(doubt)]);
});

it("a journal of Ledger's that looks like hledger's is imported", async () => {
  expect((await imported('ledger-taken-for-hledger.ledger')).totals).toMatchObject({
    'Assets:Bank': '100 INR',
    'Income:Gains': '-100 INR',
  });
});

it('a swap of lots balances at what they cost', async () => {
  expect((await report('swap.ledger', 'balance Gains', 'ledger')).lines).toEqual(['$-40 Income:Gains']);
  expect((await imported('swap.ledger')).totals).toMatchObject({
    'Income:Gains': '-40 $',
    'Assets:Coins': '12 BBB',
  });
});

it.each(['conversion-with-cost.journal', 'swap.ledger', 'letters.timedot', 'type-gain.journal'])(
  'the export of %s has the same balances in both dialects',
  async (file) => {
    const { book, position } = await imported(file);
    const exported = await textOf(book.journal({ asOf: position }));
    for (const dialect of ['ledger', 'hledger']) {
      const fromBook = await textOf(book.run(dialect, ['balance'], { minPosition: position }));
      expect((await runDialect(dialect, exported, 'balance')).text).toBe(fromBook);
    }
  },
);
