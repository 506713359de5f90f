import { mt940 } from '../../test/bank-files';
import { linesOf, read, savedAgain } from '../../test/reading';

it.each([mt940, ...savedAgain(mt940)])(
  'reads booking days, reversals and each kind of details (%#)',
  (input) => {
    expect(read(input)).toEqual({
      ...{ format: 'mt940', decisions: [], warnings: [] },
      statements: [
        {
          ...{ account: 'NL00BANK0123456789', currency: 'EUR', closingDate: '2026-01-03' },
          ...{ openingBalance: '-100.00', closingBalance: '1049.50' },
          lines: [
            {
              date: '2026-01-02',
              amount: '-40.50',
              id: 'B1',
              name: expect.stringMatching(/^Müh ?le Nord$/),
              description: expect.stringMatching(/Nord Rechnung 17 für Mehl und Salz$/),
            },
            {
              date: '2026-01-02',
              amount: '1200.00',
              id: 'B2',
              name: 'Harbour BV',
              description: 'Harbour BV Invoice 42',
            },
            { date: '2026-01-03', amount: '-10.00', description: 'Sent back at 09 :25:00 today' },
          ],
        },
      ],
    });
  },
);

const statement = (...fields) =>
  [':20:A', ':25:1', ':60F:C160228EUR10,', ...fields, ':62F:C160301EUR4,'].join('\n');

it.each([
  [':61:160230D6,N024NONREF', '2016-02-29 -6.00'],
  [':61:160301    DR000006,00FCHG17', '2016-03-01 -6.00 17'],
  [':61:1601021231RD6NMSC\nRefund', '2015-12-31 6.00 Refund'],
  [':61:160301D6,00S   X\n:NS:01Rent\n15Harbour', '2016-03-01 -6.00 Harbour Rent'],
  [':61:160301D6,NMSC\n:86:Flour\n:86:-and salt', '2016-03-01 -6.00 Flour -and salt'],
])('reads %j', (field, line) => expect(linesOf(statement(field))).toEqual([line]));

it('gives each message its statement, and no id that two lines share', () => {
  const { statements } = read(`${statement(':61:160301D6,NMSC//SAME')}\n-\n`.repeat(2));
  expect(statements.map(({ lines }) => lines.map(({ id }) => id))).toEqual([[undefined], [undefined]]);
});

it('warns where the lines do not give the closing balance', () => {
  expect(read(mt940.replace('C1200', 'C1300')).warnings).toEqual([expect.stringMatching(/1149.50.*1049.50/)]);
});

it('reads an interim report, and says what it lacks', () => {
  const report = ':20:A\n:25:1\n:34F:EUR5,\n:61:260302D6,NMSC\n:61:260302EC7,NMSC\n:90D:2EUR8,';
  expect(read(report)).toMatchObject({
    statements: [{ currency: 'EUR', lines: [{ amount: '-6.00' }] }],
    warnings: [/below 5/, /line 5: .* only expected/, /total is 8.00/].map((each) =>
      expect.stringMatching(each),
    ),
  });
});

it.each([
  [mt940.split(':62F:')[0], /cut short/],
  [statement(), /no field :61:/],
  [statement(':61:160301X6,NMSC'), /line 4: :61: is "160301X6,NMSC"/],
  [statement(':61:161301D6,NMSC'), /line 4: .* not dated/],
  [statement(':61:160301D1.006,00NMSC'), /line 4: .* not an amount/],
  [`${statement()}\n:61:160301D6,NMSC`, /line 5: a movement follows the closing balance/],
  [statement().replace('EUR4', 'USD4'), /opens in EUR and closes in USD/],
  [':20:A\n:25:1\n:32A:260302EUR5,', /MT900/],
  [`${statement()}${'\n'.repeat(3_000_001)}`, /at most 3000000 lines of text/],
])('refuses a bad file (%#)', (text, message) => expect(() => read(text)).toThrow(message));
