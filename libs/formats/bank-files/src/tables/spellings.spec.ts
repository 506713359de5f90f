import { workbook } from '../../test/bank-files';
import { linesOf, read, withRules } from '../../test/reading';
import { totalOf } from '../stated-totals';

describe('a table', () => {
  const expected = ['2026-03-02 -4.50 Café', '2026-03-14 1250.00 Harbour'];
  const plain = 'Date,Text,Amount\n2026-03-02,Café,-4.50\n2026-03-14,Harbour,1250.00\n';
  const rules = withRules('skip 1\nfields date,description,amount\ndecimal-mark .\ndate-format %Y-%m-%d\n');
  const dated = (first, second) => plain.replace('2026-03-02', first).replace('2026-03-14', second);
  const priced = (first, second) => plain.replace('-4.50', `"${first}"`).replace('1250.00', `"${second}"`);

  const resaved = {
    'UTF-16 with tabs': Buffer.from(`\ufeff${plain.replaceAll(',', '\t')}`, 'utf16le'),
    'Windows-1252, old line ends and no last one': Buffer.from(plain.trim().replaceAll('\n', '\r'), 'latin1'),
    'semicolons and decimal commas': `sep=;\n${plain.replaceAll(',', ';').replaceAll('.', ',')}`,
    'a title, empty rows and a total': `Statement\nUntil,2026-03-31\n\n${plain},,\n \nTotal,,1245.50\n`,
    'its columns moved': 'Amount,Description,Date\n-4.50,Café,2026-03-02\n1250.00,Harbour,2026-03-14',
    'spaces around quoted cells': plain.replace('Café', ' "Café"'),
    'days first': dated('02/03/2026', '14/03/2026'),
    'months first': dated('3/2/26', '3/14/26'),
    'points in dates': dated('02.03.2026', '14.03.2026'),
    'names of months': dated('2 Mär 2026', '"March 14, 2026"'),
    'times and zones': dated('2026-03-02T23:59:00-08:00', '2026/03/14 0:01'),
    'serial dates': dated('46083', '46095'),
    'brackets and groups': priced('(4.50)', '1,250.00'),
    'a trailing minus and spaces': priced('4,50-', '1\u00a0250,00'),
    'DR and CR': priced('4.50 DR', "1'250.00 CR"),
    'exponents and a typographic minus': priced('\u22124.5', '1.25E+3'),
    'a thousand that another number explains': priced('-4,5', '1.250'),
    'a workbook': workbook({
      Notes: [['About']],
      March: [
        ['Date', 'Text', 'Amount'],
        [{ date: 46083.75 }, 'Café', { raw: '-4.4999999999999996' }],
        [{ date: 46095 }, 'Harbour', '1.250,00'],
      ],
    }),
  };
  const otherwise = {
    'debits and credits':
      'Posted Date,Payee,Debit,Credit\n2026-03-02,Café,$4.50,\n2026-03-14,Harbour,0.00,"$1,250.00"',
    'signed debits': 'Buchungstag;Text;Soll;Haben\n02.03.26;Café;-4,50;\n14.03.26;Harbour;;1.250,00',
    'a column for the direction':
      'Datum,Naam,Af Bij,Bedrag (EUR)\n20260302,Café,Af,"4,50"\n20260314,Harbour,Bij,"1250,00"',
    'no header': '14/03/2026,1250.00,*,,Harbour\n02/03/2026,-4.50,*,,Café',
    'no header, and a balance that tells the columns apart':
      '2026-03-02,Café,4.50,,95.50\n2026-03-14,Harbour,,1250.00,1345.50',
    'headers in an unknown language':
      'Kuupäev;Selgitus;Rahasumma\n2026-03-02;Café;-4,50\n2026-03-14;Harbour;1250,00',
    'a pending row and an opening balance':
      'Date,Text,Amount,Status\n2026-03-01,Opening balance,100.00,\n2026-03-02,Café,-4.50,Posted\n2026-03-14,Harbour,1250.00,Posted\n2026-03-15,Shop,-1.00,Pending',
    'fees on top':
      'Date,Text,Amount,Fee,Balance\n2026-03-02,Café,-4.50,0.00,95.50\n2026-03-14,Harbour,1252.00,2.00,1345.50',
    'a summary above': `Description,,Summary Amt.\nTotal credits,,"1,250.00"\n\n${plain}`,
    'a period that shows the order of the dates': `Statement until 31/03/2026\n${dated('02/03/2026', '14 Mar 2026')}`,
    'the 1904 calendar': workbook(
      {
        A: [
          ['Date', 'Text', 'Amount'],
          [{ date: 44621 }, 'Café', -4.5],
          [{ date: 44633 }, 'Harbour', 1250],
        ],
      },
      { is1904: true },
    ),
  };

  it.each(Object.entries(resaved))('with %s follows its rules all the same', (_, input) => {
    expect(linesOf(input, rules)).toEqual(expected);
  });

  it.each(Object.entries({ ...resaved, ...otherwise }))(
    'with %s needs no rules, and gives rules that read it',
    (_, input) => {
      expect(linesOf(input)).toEqual(expected);
      expect(linesOf(input, withRules(read(input).rules))).toEqual(expected);
    },
  );

  it.each([
    [
      dated('03/04/2026', '05/04/2026'),
      /"03\/04\/2026" on line 2 .* --date-order/,
      { dateOrder: 'mdy' },
      '2026-03-04 -4.50 Café',
    ],
    [
      priced('-4', '1,250'),
      /line 3: .*"1,250".* --decimal-mark/,
      { decimalMark: '.' },
      '2026-03-02 -4.00 Café',
    ],
    [
      '2026-03-02,Café,4.50,\n2026-03-14,Harbour,,1.00',
      /--column out=3 or --column out=4/,
      { columns: { out: '3', in: '4' } },
      expected[0],
    ],
    [
      workbook({ A: [['2026-03-02', 'Café', -4.5]], B: [['2026-03-02', 'Shop', 1]] }),
      /--sheet/,
      { sheet: 'A' },
      expected[0],
    ],
  ])(
    'that allows two readings names the doubt and the option that settles it (%#)',
    (input, doubt, option, first) => {
      expect(() => read(input)).toThrow(doubt);
      expect(linesOf(input, option)[0]).toBe(first);
    },
  );

  it.each([
    [priced('n/a', '1'), /line 2: "n\/a" in "Amount" is not an amount/],
    [dated('2026-02-30', '2026-03-14'), /line 2: "2026-02-30" in "Date" is not a date/],
    [dated('', '2026-03-14'), /line 2: "" in "Date" is not a date/],
    [dated('13/03/2026', '03/14/2026'), /contradict/],
    [plain.replace('1250.00', '1,250.00'), /line 3 has more fields/],
    [plain.replace('Café', '"Café').replace('Harbour', 'Harbour"'), /file:2: a quotation mark is not closed/],
    [plain.replace(',1250.00', ''), /line 3 ends before its amount/],
    ['Date,Amount,Balance\n2026-03-01,5,5\n2026-03-02,2,3\n2026-03-03,1,4', /line 3: the balance falls/],
    [
      workbook({
        A: [
          ['Date', 'Amount'],
          [{ date: 46083 }, { error: '#N/A' }],
          [{ date: 46083 }, 1],
        ],
      }),
      /line 2: "#N\/A"/,
    ],
    [workbook({ A: [] }).subarray(0, 200), /damaged or cut short/],
    ['', /empty/],
    ['2026-03-02,1\n'.repeat(200_001), /at most 200000 lines/],
  ])('is refused where a figure would be a guess (%#)', (input, message) => {
    expect(() => read(input)).toThrow(message);
  });

  it('with only payments reads them as money out, and asks where the signs look turned round', () => {
    expect(linesOf('Date,Withdrawals\n2026-03-02,4.50')).toEqual(['2026-03-02 -4.50']);
    const card = 'Date,Text,Amount\n2026-03-02,Café,4.50\n2026-03-09,Payment - thank you,-4.50';
    expect(() => read(card)).toThrow(/--negate/);
    expect(linesOf(card, { negate: true })[0]).toBe(expected[0]);
    expect(linesOf(card, withRules(read(card, { negate: true }).rules))[0]).toBe(expected[0]);
  });

  it('is never read against the order of day and month that its rules give', () => {
    const dayFirst = withRules('skip 1\nfields date,description,amount\ndate-format %d/%m/%Y');
    expect(() => read(dated('03/02/2026', '03/14/2026'), dayFirst)).toThrow(
      /file:3: the date "03\/14\/2026"/,
    );
  });

  it('finds the closing balance of one day from the order of the balances', () => {
    const newestFirst = 'Date,Amount,Balance\n2026-03-02,-1.00,7.00\n2026-03-02,-2.00,8.00';
    for (const options of [{}, withRules('skip 1\nfields date,amount')])
      expect(read(newestFirst, options).statements).toMatchObject([
        { openingBalance: '10.00', closingBalance: '7.00' },
      ]);
  });

  it('gives a statement for each currency, and says what looks wrong', () => {
    const { statements, warnings } = read(
      'Date,Amount,Currency,Balance\n2026-03-02,1,EUR,1\n2026-03-02,-2,usd,5\n2026-03-03,1,ＥＵＲ,9\n2026-03-04,,EUR,',
    );
    expect(statements.map((each) => `${each.currency} ${totalOf(each)}`)).toEqual(['EUR 2.00', 'USD -2.00']);
    expect(warnings).toEqual([
      expect.stringMatching(/line 4: the balance/),
      expect.stringMatching(/line 5: left out/),
    ]);
  });
});
