import { bai2 } from '../../test/bank-files';
import { read, savedAgain } from '../../test/reading';

const date = '2026-03-02';
const onSharedLines = bai2.replaceAll('/\n', '/   ');

it.each([bai2, onSharedLines, ...savedAgain(bai2)])(
  "reads each account in its currency's smallest unit (%#)",
  (input) => {
    expect(read(input)).toEqual({
      ...{ format: 'bai2', decisions: [], warnings: [] },
      statements: [
        {
          ...{
            account: '123456',
            currency: 'EUR',
            closingDate: date,
            openingBalance: '-100.00',
            closingBalance: '1060.00',
          },
          lines: [
            { date, amount: '-40.00', description: 'Flour, salt 1/2 and Café', id: 'B1' },
            { date, amount: '1200.00', description: 'Harbour', id: 'B2' },
          ],
        },
        {
          account: '777',
          currency: 'JPY',
          closingDate: date,
          lines: [{ date, amount: '-500', description: 'Wire' }],
        },
      ],
    });
  },
);

it('checks the lines against the balances, the control total and the summary', () => {
  expect(read(bai2.replace('475,4000', '475,5000')).warnings).toEqual(
    [/1050.00.*1060.00/, /line 8: .*control total is 344000/, /50.00 of money out.*40.00/].map((each) =>
      expect.stringMatching(each),
    ),
  );
});

it('leaves out a message that moves no money', () => {
  expect(read(bai2.replace('49,500', '16,890,,,,,Hello/\n$&')).warnings).toEqual([
    expect.stringMatching(/line 11: left out/),
  ]);
});

it.each([
  [bai2.replace(/99,.*/, ''), /cut short/],
  [bai2.replace('49,344000,6/\n', ''), /line 8: a record 03 is out of place/],
  [bai2.replace('BANK,1,', 'BANK,2,'), /line 2: .* deletes an earlier report/],
  [bai2.replace('BANK,1,', 'BANK,4,'), /is a test/],
  [bai2.replace('16,495', '16,721'), /line 10: the type code "721" is of a loan/],
  [bai2.replace('16,495,500', '16,495,5.00'), /line 10: "5.00" is not an amount/],
  [bai2.replace('260302', '260230'), /"260230" is not a date/],
  [bai2.replace(/^(16,|88,and).*\n/gm, ''), /no record 16 lists them/],
  [bai2.replace('Wire', ','.repeat(10_000)), /at most 10000 fields/],
])('refuses a bad file (%#)', (text, message) => expect(() => read(text)).toThrow(message));
