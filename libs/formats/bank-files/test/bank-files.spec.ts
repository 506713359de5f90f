import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { kindOfFile } from '@counterfoil/files';
import { sharedPath } from '../../../../test/support/shared';
import { ublInvoice } from '../../e-invoices/test/einvoices';
import { totalOf } from '../src';
import { camt, ofx } from './bank-files';
import { amountsOf, read, withRules } from './reading';

it.each([
  ['journal', '2026-03-01 Rent, 12\n    Expenses  1,200.00\n    Assets\n', 'a.csv'],
  ['journal', 'P 2026-03-01 EUR 1,10 USD\n', 'prices.db'],
  ['table', 'Date;Amount\n01.03.2026;5\n', 'export.txt'],
  ['statement', ofx([]), 'download'],
  ['statement', camt(), 'a.txt'],
  ['einvoice', ublInvoice, 'a.journal'],
])('tells a %s by its content (%#)', (kind, text, name) => {
  expect(kindOfFile(Buffer.from(text), name)).toBe(kind);
});

const caseFile = (name) => readFileSync(join(__dirname, 'cases', name));

it.each(
  [
    ['card-flag-ignored.csv', '-30.00 -70.00 250.00'],
    ['dk-ignored.csv', '-40.00 100.00', { closingBalance: '560.00' }],
    ['chinese-flag.csv', '-40.00 100.00'],
    ['dk-english.csv', '-40.00 100.00'],
    ['cr-only.csv', '-18.00 100.00'],
    ['out-column-dropped.csv', '1000.00 -300.00 -50.00'],
    ['fee-first-row.csv', '-21.00 -30.00 100.00', {}, /fee in "Fee"/],
    ['two-sections.csv', '500.00 -12.00 -30.00'],
    ['unbooked-row-counted.csv', '-4000.00 9000.00', {}, /line 4: left out a row that is not booked/],
    [
      'pending-moves-balance.csv',
      '-7.00 7.00 9.50',
      { closingBalance: '9.50' },
      /line 3: .* moved the balance/,
    ],
    [
      'description-lost.csv',
      '-30.00 500.00',
      {
        lines: [
          { description: 'Paid for order Corner Cafe' },
          { description: 'Added to wallet Main Wallet' },
        ],
      },
    ],
    ['tab-after-quote.csv', '-18.00 1500.00', { currency: 'HKD' }],
    ['total-row.csv', '-40.00 100.00'],
    ['ofx-style-date.csv', '-4.50 100.00', { lines: [{ date: '2026-03-24' }, { date: '2026-03-25' }] }],
    ['correction.ofx', '-10.00', {}, /corrects its line 1/],
    ['camt054-no-booking-date.xml', '-40.00', { lines: [{ date: '2026-03-02' }] }, /has no date/],
    ['camt-two-currencies.xml', '100.00 -30.00', { currency: 'USD', lines: [{ amount: '100.00' }] }],
    ['mt940.sta', '-40.00'],
    ['bai2.txt', '-40.00'],
    ['simple.qif', '-40.00'],
    ['old.xls', '-40.00'],
  ].map(([name, amounts, first = {}, warning]) => [name, amounts, first, warning]),
)('reads %s as %s', (name, amounts, first, warning) => {
  const { statements, warnings } = read(caseFile(name));
  expect(kindOfFile(caseFile(name), 'download')).toMatch(/statement|table/);
  expect(amountsOf(caseFile(name)).join(' ')).toBe(amounts);
  expect(statements[0]).toMatchObject(first);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

const folder = sharedPath('samples/bank');
(existsSync(folder) ? it : it.skip)(
  'published statements give their values (needs the shared samples)',
  () => {
    const expected = JSON.parse(readFileSync(`${folder}/expected.json`, 'utf8'));
    const found = [...new Set(expected.map(({ file }) => file))].flatMap((file) => {
      const path = `${folder}/${file}`;
      const options = existsSync(`${path}.rules`) ? withRules(readFileSync(`${path}.rules`, 'utf8')) : {};
      return read(readFileSync(path), options).statements.map((statement) => {
        const { account, currency, closingBalance, lines } = statement;
        return { file, account, currency, closingBalance, count: lines.length, sum: totalOf(statement) };
      });
    });
    expect(found).toEqual(expected);
  },
);
