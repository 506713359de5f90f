import { filesInMemory, gatherFiles, readJournal } from '.';

const filesOf = (text, others = {}) =>
  filesInMemory(new Map(Object.entries({ 'main.journal': text, ...others })));
const read = (text, options = {}, others = {}) =>
  readJournal({ files: filesOf(text, others), roots: ['main.journal'], today: '2026-06-01', ...options });
const entries = (journal) => journal.items.filter(({ kind }) => kind === 'entry').map(({ data }) => data);
const postings = (...args: Parameters<typeof read>) =>
  entries(read(...args)).flatMap((entry) =>
    entry.postings.map(({ account, amount }) => `${account} ${amount.quantity} ${amount.commodity}`.trim()),
  );
const [ledger, hledger] = [{ dialect: 'ledger' }, { dialect: 'hledger' }];

describe('transactions', () => {
  it('keep every part of the heading and the comments', () => {
    const text = '2026/3/1=3/5 ! (17) Rent  ; :home:\n  ; site: north\n  * A  $1  ; [2026-04-01]\n  B\n';
    expect(entries(read(text, ledger))).toMatchObject([
      {
        ...{
          date: '2026-03-01',
          auxDate: '2026-03-05',
          status: 'pending',
          code: '17',
          description: 'Rent',
          tags: { home: '', site: 'north' },
        },
        postings: [{ status: 'cleared', date: '2026-04-01' }, { amount: { quantity: '-1', commodity: '$' } }],
      },
    ]);
  });

  it.each([
    ['no final newline', '2026-01-01 x\n  B\n  A  12.34'],
    ['Windows line ends and a byte-order mark', '\ufeff2026-01-01 x\r\n  B\r\n  A  12.34\r\n'],
    ['old Mac line ends', '2026-01-01 x\r  B\r  A  12.34\r'],
    ['tabs and no-break spaces', '2026-01-01\tx\n\tB\n\u00a0\u00a0A\u00a0\u00a012.34 \n'],
  ])('read the same with %s', (_, text) => {
    expect(postings(text)).toEqual(['B -12.34', 'A 12.34']);
  });

  it('infer the cost when one commodity is exchanged for another', () => {
    const [{ postings }] = entries(read('2026-01-01 x\n  A  1 X\n  A  2 X\n  B  $-10.00\n'));
    expect(postings.map(({ cost }) => cost?.quantity.slice(0, 6))).toEqual(['3.3333', '6.6666', undefined]);
  });

  it('evaluate amount expressions and reduce units', () => {
    expect(
      postings('define fee = $2\nC 1 G = 100 c\n2026-01-01 x\n  A  (fee * 3 + $1.50)\n  B  1.5 G\n  C\n'),
    ).toEqual(['A 7.50 $', 'B 150 c', 'C -7.50 $', 'C -150 c']);
  });
});

describe('assertions and assignments', () => {
  const outOfOrder = (asserted) => `2026-02-01 x\n  A  $5\n  B\n2026-01-01 y\n  A  $1 = $${asserted}\n  B\n`;

  it('follow the file for Ledger and the dates for hledger, and pick the dialect', () => {
    expect(read(outOfOrder(6)).dialect).toBe('ledger');
    expect(read(outOfOrder(1)).dialect).toBe('hledger');
    expect(() => read(outOfOrder(1), ledger)).toThrow(
      'main.journal:5: the balance assertion fails: A holds 6 $, not 1 $',
    );
  });

  it('post what it takes to reach a balance', () => {
    const text = '2026-01-01 x\n  A:B  $5\n  A  2 EUR\n  C\n2026-01-02 y\n  A  ==* $1\n  C\n';
    expect(postings(text, hledger).slice(4, 6)).toEqual(['A -4 $', 'A -2 EUR']);
  });
});

describe('directives', () => {
  it('rename accounts and supply years', () => {
    const text =
      'Y 2020\nalias b=Assets:Bank\napply account Home\n1/2 x\n  b:One  1\n  Food\nend apply account\n';
    expect(postings(text, ledger)).toEqual(['Assets:Bank:One 1', 'Home:Food -1']);
    expect(entries(read(text))[0].date).toBe('2020-01-02');
  });

  it("prefer hledger's reading of a file that Ledger would accept and misread", () => {
    expect(postings('commodity 1.000,00 EUR\n2026-01-01 x\n  A  1.000 EUR\n  B\n')).toEqual([
      'A 1000 EUR',
      'B -1000 EUR',
    ]);
  });

  it.each([
    ['a slip that hledger would take for digit groups', '2026-01-01 x\n  A  12.50.1\n  B\n', 'misplaced'],
    ['a comma that may be either mark', '2026-01-01 x\n  A  $1,000 == $1,000\n  B\n', 'main.journal:2'],
    [
      "Ledger's rules in a file that only hledger accepts",
      '= /A/\n  (T)  0.1\n2026-01-01 x\n  (A)  1 == 1\n',
      'main.journal:',
    ],
  ])('refuse %s, unless the dialect is named', (_, text, message) => {
    expect(() => read(text)).toThrow(message);
    expect(entries(read(text, hledger))).toHaveLength(1);
  });

  it('add automated postings always for Ledger, and on request for hledger', () => {
    const sale = '2026-01-01 x\n  Income  $-100\n  Bank\n';
    expect(postings(`= /^Income/\n  (Tithe:$account)  0.1\n${sale}`).at(-1)).toBe('Tithe:Income -10 $');
    expect(postings(`= income\n  (Tax)  *0.2\n${sale}`, { auto: true })[1]).toBe('Tax -20 $');
    expect(postings(`= income\n  (Tax)  *0.2\n${sale}`)).toHaveLength(2);
  });

  it('turn a periodic transaction into a budget', () => {
    expect(read('~ monthly from 2026-01\n  Food  $100\n  Bank\n').items).toMatchObject([
      {
        kind: 'budget',
        data: {
          schedule: { begin: '2026-01-01', interval: { unit: 'month' } },
          postings: [{}, { amount: { quantity: '-100' } }],
        },
      },
    ]);
  });

  it('include by path and by glob, but not from inside a comment', () => {
    const main = 'include years/*.journal\ncomment\ninclude secret\nend comment\n';
    const others = {
      'years/b.journal': 'include ../shared.j',
      'years/a.journal': '2026-01-01 x\n  (A)  1',
      'shared.j': '2026-01-01 x\n  (B)  2',
      secret: '',
    };
    expect(postings(main, {}, others)).toEqual(['A 1', 'B 2']);
    expect([...gatherFiles('main.journal', filesOf(main, others)).keys()]).toEqual([
      'main.journal',
      'years/a.journal',
      'years/b.journal',
      'shared.j',
    ]);
  });
});

describe('without a dialect', () => {
  const sale = (amount, more = '') => `2026-01-01 x\n  A  ${amount}${more}\n  B\n`;
  const ofLedger = '2026-01-02 y\n  C  (1 + 1)\n  D\n';

  it.each([
    ['a default commodity for bare numbers', `D $1.00\n${sale(5)}`, 'A 5.00 $'],
    ['an alias for a parent of several parts', 'alias X:Y=A\n2026-01-01 x\n  X:Y:Z  1\n  B\n', 'A:Z 1'],
    [
      'a cost beside conversion postings',
      '2026-01-01 x\n  A\n  equity:trading  $2\n  equity:trading  -1 EUR\n  B  1 EUR @ $2\n',
      'A -2 $',
    ],
    ['a time file among the includes', 'include work.timedot\n', 'A 0.50'],
  ])("%s is read as hledger's", (_, text, first) => {
    expect(postings(text, {}, { 'work.timedot': '2026-01-01\nA  ..\n' })[0]).toBe(first);
  });

  it("a posting's date tag counts, unless the book has read the source as Ledger's", () => {
    const dateOf = (options) => entries(read(sale(1, '  ; date: 2026-02-01'), options))[0].postings[0].date;
    expect([dateOf({}), dateOf({ preferred: 'ledger' })]).toEqual(['2026-02-01', undefined]);
  });

  it.each([
    ['an account alias', `account Bank\n  alias A\n${sale('$1')}`, 'Bank 1 $'],
    ['a factor', `= A\n  (T)  2\n${sale('$1')}`, 'T 2 $'],
    ['an expression', ofLedger, 'C 2'],
  ])("%s is read as Ledger's, despite a sample that changes no figure", (_, text, posting) => {
    expect(postings(`commodity $1,000.00\n${text}`)).toContain(posting);
  });

  it.each(['ledger', 'hledger'])(
    'a journal that each would misread is refused, with %s first',
    (preferred) => {
      const text = `commodity 1.000,00 EUR\n${sale('1.000 EUR')}${ofLedger}`;
      expect(() => read(text, { preferred })).toThrow('main.journal:6');
    },
  );

  it('says why it was not read as Ledger', () => {
    expect(() => read(`alias /a/ = b\n${ofLedger}`)).toThrow(
      'main.journal:1: the journal was read as hledger',
    );
  });

  it("a number that can be read in two ways is refused in hledger's files, unless the others settle it", () => {
    const amounts = (...written) =>
      postings(written.map((amount) => sale(amount)).join(''), { preferred: 'hledger' });
    expect(() => amounts('$1,000')).toThrow('"$1,000" can be read in two ways');
    expect(() => amounts('1.000 EUR', '2,50 EUR')).toThrow('"1.000 EUR" can be read in two ways');
    expect(amounts('1,234 BTC', '0,5 BTC')[0]).toBe('A 1.234 BTC');
    expect(amounts('1.234 BTC')[0]).toBe('A 1.234 BTC');
  });

  it("a price from the year 0 holds from a book's first day", () => {
    expect(read('P 0000-01-01 kWh 1000 Wh\n').items).toMatchObject([{ data: { date: '1400-01-01' } }]);
    expect(() => read('P 1000-01-01 A 2 B\nP 0001-01-01 A 1 B\n', hledger)).toThrow(':2: prices from before');
  });
});

describe('errors', () => {
  it('name the file and line, show the text, and come all at once', () => {
    expect(() =>
      read('include b.j\n2026-02-30 y\n  A  1\n  B\n', {}, { 'b.j': '\n2026-01-01 x\n  A  $1\n  B  $-2\n' }),
    ).toThrow(
      [
        'b.j:2: the entry does not balance: its postings sum to -1 $',
        '  2 | 2026-01-01 x\n  3 |   A  $1\n  4 |   B  $-2\n',
        'main.journal:2: the date "2026-02-30" does not exist',
        '  2 | 2026-02-30 y',
      ].join('\n'),
    );
  });

  it.each([
    ['2026-01-01 x\n  A  12 USD oops\n  B\n', ':2: "oops" is unexpected'],
    ['2026-01-01 x\n  A  1\n  B\n  C\n', ':1: only one posting'],
    ['2026-01-01 x\n  A  1\n  B\n\n  C  1\n', ':5: this indented line belongs to no transaction'],
    ['x2026-01-01 typo\n  A  1\n  B\n', ':1: "x2026-01-01" is neither a date nor a directive'],
    ['2026-01-01 x\n  A  (1 / 0)\n  B\n', ':2: the expression divides by zero'],
    ['2026-01-01 x\n  * ;A  1\n  B\n', ':2: an account is missing'],
    ['\n2026-01-01 a\0b\n', ':2: this line holds a NUL'],
    ['include nowhere.j\n', ':1: there is no file "nowhere.j"'],
    ['include main.journal\n', ':1: the includes go round in a circle'],
    [
      '= A\n  B  $1\n2026-01-01 x\n  A  $1\n  C\n',
      ':3: with its automated postings, the entry does not balance',
    ],
  ])('explain %j', (text, message) => {
    expect(() => read(text, ledger)).toThrow(`main.journal${message}`);
  });
});
