import { qif } from '../../test/bank-files';
import { linesOf, read, savedAgain } from '../../test/reading';

it.each([qif, ...savedAgain(qif)])('reads each account, with a split as one line (%#)', (input) => {
  expect(read(input)).toEqual({
    ...{ format: 'qif', decisions: [], warnings: [] },
    statements: [
      {
        account: 'Current',
        openingBalance: '100.00',
        lines: [{ date: '2006-03-14', amount: '-1200.00', description: 'Café Rent', name: 'Café' }],
      },
      {
        account: 'Visa',
        isCard: true,
        lines: [{ date: '2006-03-02', amount: '-4.50', description: 'Food' }],
      },
    ],
  });
});

const bank = (date, amount) => `!Type:Bank\nD${date}\nT${amount}\n^\n`;
const shares = '!Type:Invst\nD3/14/26\nNBuy\nT50\n^\n';

it.each([
  [bank("14/03'2026", '-1.200,50'), '2026-03-14 -1200.50'],
  [bank('02.03.26', '+5'), '2026-03-02 5.00'],
  [bank('2 March 2026', '5'), '2026-03-02 5.00'],
  ['D2026-03-02\nT5\n^', '2026-03-02 5.00'],
])('reads %j', (text, line) => expect(linesOf(text)).toEqual([line]));

it.each([
  [bank('03/04/26', '5'), /"03\/04\/26" on line 2 .* --date-order/, { dateOrder: 'dmy' }, '2026-04-03 5.00'],
  [bank('3/14/26', '1,250'), /--decimal-mark/, { decimalMark: '.' }, '2026-03-14 1250.00'],
])('asks what the file does not settle (%#)', (text, doubt, option, line) => {
  expect(() => read(text)).toThrow(doubt);
  expect(linesOf(text, option)).toEqual([line]);
});

it.each([
  [qif + shares, /1 record of type "Invst"/],
  [qif.slice(0, -2), /may be cut short/],
  [qif.replace('T-4.5', 'T4.5'), /--negate/],
])('warns of what it leaves out or doubts (%#)', (text, warning) => {
  expect(read(text).warnings).toEqual([expect.stringMatching(warning)]);
});

it.each([
  [shares, /"Invst" cannot be read/],
  [bank('3/14/26', ''), /line 2: this record has no amount/],
  [bank('2/30/26', '5'), /"2\/30\/26" is not a date/],
  [bank('3/14/26', '5\nD3/15/26\nT6'), /line 4: a record has a second D/],
  ['!Type:Cat\nNRent\n^', /holds no account/],
])('refuses a bad file (%#)', (text, message) => expect(() => read(text)).toThrow(message));
