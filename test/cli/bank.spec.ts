import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ofx } from '../../libs/formats/bank-files/test/bank-files';
import { ublInvoice } from '../../libs/formats/e-invoices/test/einvoices';
import { balances } from '../support/bank-scenarios';
import { useProgram } from '../support/program';
import { useServer } from '../support/server';

const server = useServer();
const { home, run } = useProgram();
const write = (name, content) => writeFileSync(join(home, name), content);
const on = ({ book }, args, options = {}) =>
  run([...args, '--book', book], {
    ...options,
    env: { COUNTERFOIL_URL: server.url, COUNTERFOIL_TOKEN: server.token, TZ: 'Pacific/Kiritimati' },
  });

it("imports a statement into a new book on the bank's dates, once, and opens its account", async () => {
  const book = server.book();
  const input = ofx([['20260331233000[-8:PST]', '-12,40', 'A']], { balance: '87,60' });
  expect((await on(book, ['import', '-'], { input })).stdout).toMatch(
    /1 posted\n.*lacks only its opening balance/,
  );
  await on(book, ['bank', 'opening', 'Assets:Bank']);
  expect((await on(book, ['import', '-'], { input })).stdout).toMatch(
    /0 new, 1 duplicate\n.*\n.*87.60 and so has the book/,
  );
  expect((await book.register({ query: 'Bank' })).rows.map(({ date }) => date)).toEqual([
    '2026-03-30',
    '2026-03-31',
  ]);
});

it('finishes what was only staged, and keeps to jobs once the rules name the account', async () => {
  const book = server.book();
  write('export.txt', 'Date;Text;Amount\n14.03.2026;Shop;-4,50\n');
  await on(book, ['import', 'export.txt', '--stage']);
  expect(await balances(book)).toEqual({});
  write('export.txt.rules', 'skip 1\nfields date,description,amount\naccount1 Assets:Bank\n');
  expect((await on(book, ['import', 'export.txt'])).stdout).toMatch(/1 duplicate\n {2}1 posted/);
  expect((await balances(book))['Assets:Bank']).toBe('-4.50 ');
});

it('imports an e-invoice once, as one side only', async () => {
  const book = server.book();
  write('invoice', ublInvoice);
  expect(await on(book, ['import', 'invoice'])).toMatchObject({
    stdout: expect.stringMatching(/as a purchase from Mühlenwerk GmbH/),
    stderr: expect.stringMatching(/--as/),
  });
  write('copy', Buffer.from(`\ufeff${ublInvoice}`, 'utf16le'));
  expect((await on(book, ['import', 'copy'])).stdout).toMatch(/nothing was added/);
  expect((await on(book, ['import', 'copy', '--as', 'sale'])).stderr).toMatch(/Void that first/);
  expect((await balances(book))['Liabilities:Payables']).toBe('-119.00 EUR');
  expect(JSON.parse((await run(['preview', 'copy', '--json'])).stdout)).toMatchObject({
    number: 'R-7',
    gross: '119.00',
  });
});

it('makes neither a book nor rules of a file that it cannot read', async () => {
  const book = server.book();
  write('doubt.csv', 'Date,Amount\n03/04/2026,-1');
  expect(await on(book, ['import', 'doubt.csv'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/--date-order/),
  });
  await expect(book.settings()).rejects.toMatchObject({ problem: { code: 'book_not_found' } });
  expect((await run(['preview', 'doubt.csv', '--save-rules'])).status).toBe(1);
  expect(existsSync(join(home, 'doubt.csv.rules'))).toBe(false);
});

const caseFile = (name) => readFileSync(join(__dirname, '../../libs/formats/bank-files/test/cases', name));

it('gives each currency of one account number its own account, also when it comes alone', async () => {
  const book = server.book();
  const input = caseFile('camt-two-currencies.xml');
  expect((await on(book, ['import', '-'], { input })).status).toBe(0);
  expect(await balances(book)).toMatchObject({
    'Assets:Bank': '100.00 USD',
    'Assets:Bank EUR': '-30.00 EUR',
  });
  const euros = ofx([['20260305', '-1.00']], { account: '123', currency: 'EUR' });
  expect((await on(book, ['import', '-'], { input: euros })).stdout).toMatch(/into Assets:Bank EUR/);
});

it('does not advise an opening balance that would hide a line which the bank has corrected', async () => {
  const book = server.book();
  await on(book, ['import', '-'], { input: ofx([['20260302', '-100.00', '1']]) });
  const input = ofx([['20260302', '-10.00', '2', 'Mill<CORRECTFITID>1<CORRECTACTION>REPLACE']], {
    balance: '-10.00',
  });
  expect(await on(book, ['import', '-'], { input })).toMatchObject({
    stderr: expect.stringMatching(/undo that one/),
    stdout: expect.stringMatching(/see: counterfoil bank reconcile/),
  });
});

it('imports a table once its questions are answered', async () => {
  const book = server.book();
  write('card.csv', 'Date,Card No.,Text,Amount,Fee\n2026-03-02,1234,Refund,4.50,0.50\n');
  expect((await on(book, ['import', 'card.csv', '--column', 'fee=Fee'])).stderr).toMatch(/--no-negate/);
  await on(book, ['import', 'card.csv', '--column', 'fee=Fee', '--no-negate']);
  expect((await balances(book))['Assets:Bank']).toBe('4.00 ');
});
