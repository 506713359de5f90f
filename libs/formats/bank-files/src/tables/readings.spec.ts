import { amountsOf, read, withRules } from '../../test/reading';

/** Rows are separated by " / ", and a day of March 2026 is written as @2. */
const table = (rows) => rows.replaceAll(' / ', '\n').replace(/@(\d)/g, '2026-03-0$1');
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

function doubtOf(text, options = {}) {
  try {
    return read(text, options);
  } catch (error) {
    return error;
  }
}

const settled = [
  [
    'a flag and a reversal',
    'Date,Amount,D/C / @1,10,D / @2,20,D / @3,5,D / @4,-5,D / @5,40,C',
    '-10 -20 -5 5 40',
  ],
  [
    'signs, and a refund that is flagged as a debit',
    'Date,Type,Amount / @1,DEBIT,-10 / @2,DEBIT,-20 / @3,DEBIT,5 / @4,CREDIT,40',
    '-10 -20 5 40',
  ],
  ['D for a deposit', 'Date,Amount,Kind / @1,10,W / @2,20,D', '-10 20'],
  ['marks in two languages', '日期,借贷,金额 / @1,借 Dr,10 / @2,贷 Cr,20', '-10 20'],
  ['a minus on the credits', 'Date,Debit,Credit / @1,10.00, / @2,,-20.00', '-10 20'],
  ['a second column under an unknown header', 'Date,Credit,Allan / @1,0,10.00 / @2,20.00,0', '-10 20'],
  ['a header of two lines', 'Date,Text,Amount, / ,,Debit,Credit / @1,Mill,10.00, / @2,Shop,,20.00', '-10 20'],
  [
    "the account's currency by its header",
    'Date,Amount,Currency,Billing amount / @1,-11.00,USD,-10.00 / @2,-5.00,EUR,-5.00',
    '-10 -5',
  ],
  [
    "the account's currency as the one that does not vary",
    'Date,Amount,Currency,Gwerth,Arian / @1,-11.00,USD,-10.00,EUR / @2,-5.00,EUR,-5.00,EUR',
    '-10 -5',
  ],
  ['a gross amount and its fee', 'Date,Gross,Fee / @1,10.00,-0.50 / @2,-5.00,0.00', '9.5 -5'],
  [
    'a fee that the opening and closing balances show',
    'Opening balance,100.00 / Closing balance,89.00 / Date,Text,Amount,Fee / @1,Mill,-10.00,1.00',
    '-11',
  ],
  [
    'a balance with marks of its own',
    'Date,Amount,Dr/Cr,Balance,Dr/Cr / @1,100,CR,50,CR / @2,120,DR,70,DR',
    '100 -120',
  ],
  [
    'a payee that is called Total',
    'Date,Text,Amount / @1,Mill,-10.00 / @2,TOTAL,-45.00 / @3,Shop,5.00',
    '-10 -45 5',
  ],
  ['a dated total', 'Date,Text,Amount / @1,Mill,-10.00 / @2,Shop,4.00 / @2,Total,-6.00', '-10 4'],
  [
    "a day's balance among the amounts",
    'Datum;Text;Betrag / @1;Mühle;-10,00 / @1;Tagessaldo;90,00 / @2;Laden;5,00',
    '-10 5',
  ],
  [
    'the balance of the day on each row',
    'Date,Amount,Balance / @1,-1,9 / @2,-2,4 / @2,-3,4 / @3,1,5',
    '-1 -2 -3 1',
  ],
  ['won, which have no decimals', 'Date,Amount,Currency / @1,"-1,200",KRW', '-1200'],
  [
    'a decimal mark that only the balance shows',
    'Date,Amount,Balance / @1,-1,"2,000" / @2,-500,"1,500"',
    '-1 -500',
  ],
];

/** A rules file cannot say these. */
const settledOnlyHere = [
  ['CR only on the credits', 'Date,Amount / @1,10.00 / @2,20.00 CR', '-10 20'],
  [
    'marks that the balance explains',
    'Date,Amount,Type,Balance / @1,5,Sale,5 / @2,3,Card,2 / @3,1,Fee,1 / @4,9,Sale,10',
    '5 -3 -1 9',
  ],
  [
    'no marks, but every balance',
    'Date,Text,Amount,Balance / @1,Opening balance,,10 / @1,Mill,5,5 / @2,Shop,2,7',
    '-5 2',
  ],
  [
    'headings for in and out',
    'Deposits / Date,Text,Amount / @1,Pay,50.00 / Total,,50.00 / Withdrawals / Date,Text,Amount / @2,Mill,12.00',
    '50 -12',
  ],
  [
    'the balance before each amount, and no header',
    '@1,130.44,-30.00 / @2,100.44,-0.44 / @3,100.00,7.00',
    '-30 -0.44 7',
  ],
];

const numbersOf = (text, options = {}) => amountsOf(text, options).map(Number).join(' ');

it.each([...settled, ...settledOnlyHere])('reads a table with %s', (_, rows, amounts) => {
  expect(numbersOf(table(rows))).toBe(amounts);
  expect(
    read(table(rows)).warnings.filter((warning) => !/"Withdrawals", which has no date/.test(warning)),
  ).toEqual([]);
});

it.each(settled)('gives rules that read a table with %s', (_, rows, amounts) => {
  expect(numbersOf(table(rows), withRules(read(table(rows)).rules))).toBe(amounts);
});

it.each([
  ['Date,Amount,Fee / @1,-10.00,1.00', { 'fee=Fee': '-11', 'fee=none': '-10' }],
  ['Date,Amount,Tâl / @1,-10.00,1.00', { 'fee=Tâl': '-11', 'fee=none': '-10' }],
  ['Date,Amount,Amount / @1,-10.00,-11.00', { 'amount=Amount': '-10', 'amount=3': '-11' }],
  ['Date,Mewn,Allan / @1,10.00, / @2,,5.00', { 'out=Mewn': '-10 5', 'out=Allan': '10 -5' }],
  [
    'Date,Amount,Type / @1,10,M / @2,5,A',
    {
      'direction=Type:M': '-10 5',
      'direction=Type:A': '10 -5',
      'direction=none': '10 5',
      'out=Amount': '-10 -5',
    },
  ],
  ['Date,Amount / @1,10.00 / @2,+5.00', { 'direction=Amount': '-10 5', 'direction=none': '10 5' }],
  [
    'Date,Amount,D/C / @1,10,D / @2,-5,D / @3,1,C',
    { 'direction=D/C': '-10 5 1', 'direction=none': '10 -5 1' },
  ],
  ['Date,Card No.,Amount / @1,1234,10.00', { true: '-10', false: '10' }],
  ['Date,Type,Amount / @1,Purchase,10.00 / @2,Payment,-50.00', { true: '-10 50', false: '10 -50' }],
  ['Date,Debit,Credit,Balance / @1,10,,10 / @2,,4,6', { true: '10 -4', false: '-10 4' }],
])('asks about %s, and each answer gives its reading', (rows, readings) => {
  const { option, choices } = doubtOf(table(rows));
  const answer = (choice) =>
    option === 'negate'
      ? { negate: choice === 'true' }
      : { columns: Object.fromEntries([choice.split('=')]) };
  expect(
    Object.fromEntries(choices.map((choice) => [choice, numbersOf(table(rows), answer(choice))])),
  ).toEqual(readings);
});

it('keeps the sign of a balance that suits the amounts, whichever way those are read', () => {
  const against = table('Date,Amount,Balance / @1,10,90 / @2,5,85');
  const rules = withRules('skip 1\nfields date,amount,balance');
  for (const options of [{}, rules]) {
    expect(read(against, { ...options, negate: true })).toMatchObject({
      statements: [{ closingBalance: '85.00' }],
      warnings: [],
    });
    expect(read(against, { ...options, negate: false }).statements).toMatchObject([
      { closingBalance: '-85.00' },
    ]);
  }
});

it('does not turn round again what its marks have turned', () => {
  expect(numbersOf(table('Date,Amount,D/C / @1,30,D / @2,-250,C'), { negate: true })).toBe('-30 250');
});

it.each([
  ['Date,Text,Amount / @1,Mill,-10.00 / Total,,-12.00', /line 3: the lines do not add up to this total/],
  [
    'Opening balance,100.00 / Date,Text,Amount / @1,Mill,-10.00 / Closing balance,80.00',
    /come to 90.00, but the closing balance is 80.00/,
  ],
  ['Date,Amount,Balance / @1,-1,5 / @2,-2,5', /same in every row, and is taken for the closing balance/],
  ['Date,Amount,Gwerth / @1,-10.00,-77.00', /"Gwerth" holds amounts that are not used/],
  [
    'Date,Amount,Status / @1,-10.00,Completed / @2,-3.00,Disputed',
    /"Disputed" in "Status" are taken to be booked/,
  ],
  ['日期,收/支,金额 / @1,支出,10 / @2,不计收支,20', /line 3: .* says neither in nor out/],
  ['@1,Mill,-3.00 / Date,Text,Amount / @2,Shop,-10.00', /line 1: .* stands above the table/],
  [
    'Date,Text,Amount,Balance / @1,Mill,-1.00,9.00 / ,Shop,-2.00,7.00',
    /line 3: a row that has no date moved the balance/,
  ],
  [
    'Date,Text,Amount / @1,Gweddill agor,500.00 / @2,Mill,-40.00 / @3,Shop,100.00 / @4,Gweddill cau,560.00',
    /taken for the opening and closing balances/,
  ],
])('warns about %s', (rows, warning) => expect(read(table(rows)).warnings).toEqual(matching(warning)));

it('names every row that is no line, and every column of amounts that is not used', () => {
  const { decisions, warnings } = read(
    table(
      'Statement / Date,Text,Gross,Fee,Net,Original amount,Status / @1,Opening balance,,,5.00,, / @1,Mill,-9.00,-1.00,-10.00,-11.00,Posted / ' +
        ',more text,,,,, / @2,Shop,-1.00,0.00,-1.00,,Pending / Date,Text,Gross,Fee,Net,Original amount,Status / @3,Notice,,,,,Posted / Total,,,,-10.00,,',
    ),
  );
  expect(decisions).toEqual(
    expect.arrayContaining([
      ...[
        'title on line 1',
        'header on line 2',
        'balance on line 3',
        'further header on line 7',
        'total on line 9',
      ],
      ...matching(/^not "Gross"/, /^not "Fee"/, /^not "Original amount"/),
    ]),
  );
  expect(warnings).toEqual(matching(/line 5: .* no date/, /line 6: .* not booked/, /line 8: .* no amount/));
});

it('gives each account its statement where the balances tell them apart', () => {
  const byColumn =
    'Date,Product,Amount,Balance / @1,Current,9,9 / @2,Current,-2,7 / @2,Savings,2,2 / @3,Current,-1,6';
  const byTable =
    'Account,1234567 / Date,Amount,Balance / @1,9,9 / @2,-3,6 / Account,7654321 / Date,Amount,Balance / @2,2,2';
  for (const rows of [byColumn, byTable])
    expect(read(table(rows)).statements).toMatchObject([
      { closingBalance: '6.00' },
      { closingBalance: '2.00' },
    ]);
});

it('states no closing balance for a table that has only an opening one', () => {
  const [statement] = read(table('Date,Text,Amount / @1,Opening balance,100.00 / @2,Mill,-10.00')).statements;
  expect([statement.openingBalance, statement.closingBalance]).toEqual(['100.00', undefined]);
});

it('never takes a table whose rows cannot be read for an empty statement', () => {
  expect(() => read(table('Date,Text,Debit,Credit / @1,Mill,-,-'))).toThrow(/line 2: .* no amount/);
});

it.each([
  ['windows-1251', 'c4e0f2e0', 'd1f3ecece0', 'ccf3eae0', 'Мука'],
  ['windows-1250', '446174756d', 'c8e173746b61', '4df8ed9e', 'Mříž'],
  ['gb18030', 'c8d5c6da', 'bdf0b6ee', 'c3e6b7db', '面粉'],
  ['shift_jis', '93fa9574', '8be08a7a', '95b2', '粉'],
  ['euc-kr', 'b0c5b7a1c0cf', 'b1ddbed7', 'b9d0', '밀'],
])('tells %s by its header', (encoding, date, amount, text, description) => {
  const hex = (ascii) => Buffer.from(ascii).toString('hex');
  const bytes = Buffer.from(`${date}2c${amount}${hex(',Text\n2026-03-02,-5,')}${text}`, 'hex');
  expect(read(bytes)).toMatchObject({
    decisions: expect.arrayContaining([`encoding ${encoding}`]),
    statements: [{ lines: [{ description }] }],
  });
});

it('has limits on the columns of numbers, and on the tables in a file', () => {
  expect(() => read(`2026-03-02${',1.50'.repeat(101)}`)).toThrow(/at most 100 columns of numbers/);
  const tables = Array.from(
    { length: 102 },
    (_, at) => `Date,Text${'s'.repeat(at % 2)},Amount\n2026-03-02,Mill,-1.00\n`,
  );
  expect(() => read(tables.join(''))).toThrow(/at most 100 tables/);
});
