/** What hledger 1.52 reads and 1.25 did not. The values follow from its manual, since no such version is at hand. */
import { runDialect } from '../support/dialects';

const lines = async (texts, command, zone?) => (await runDialect('hledger', texts, command, zone)).lines;
const balances = (texts, more = '') => lines(texts, `balance -N ${more}`);
const sale = (account, amount, date = '2025-01-05') => `${date} Sale\n  (${account})  ${amount}\n`;

describe('journals', () => {
  const tree = {
    'main.journal': '',
    'a.journal': sale('top', 1),
    'old/b.journal': sale('below', 1),
    'old/.kept/c.journal': sale('deep', 1),
    '.hidden/d.journal': sale('hidden folder', 1),
    'old/.e.journal': sale('hidden file', 1),
  };
  it.each([
    ['*.journal', ['top']],
    ['**.journal', ['below', 'deep', 'top']],
    ['**/*.journal', ['below', 'deep', 'top']],
    ['*/?.journal', ['below']],
    ['old/.*.journal', ['hidden file']],
  ])('include %s', async (glob, accounts) => {
    expect(await lines({ ...tree, 'main.journal': `include ${glob}` }, 'accounts')).toEqual(accounts);
  });

  it("pass over Ledger's directives", async () => {
    const ignored =
      'apply fixed A $1|apply tag x|assert 0|bucket b|A b|capture a b|check 0|define a=1|end apply fixed|end apply tag|end tag|eval 1|expr 1|python\n  x = 1|value 1|--flat';
    const text = `apply account home  ; all\n${ignored.replaceAll('|', '\n')}\n${sale('a', '1 A ((1 + (2)))')}end apply account\n${sale('b', 2)}`;
    expect(await balances(text)).toEqual(['2 b', '1 A home:a']);
  });

  it('keep the year after "end apply year", and give a second date the year of the first', async () => {
    const text = 'apply year 2020\nend apply year\n1/2 x\n  (a)  1  ; [2021/3/4=5/6]\n';
    expect(await lines(text, 'print')).toContain('2020-01-02 x');
    expect(await lines(text, 'register --date2')).toEqual(['2021-05-06 x (a) 1 1']);
  });

  it.each(['test', 'comment'])('take "%s this" for no start of a comment', async (word) => {
    await expect(balances(`${word} this\n${sale('a', 1)}`)).rejects.toThrow(`"${word}" is neither`);
  });

  it('post to an account that starts with "#", and group digits by any usual space', async () => {
    expect(await balances('2025-01-05\n  #a  1\u2009000.5\n  # 1 remark\n  b\n', '-c 1.0')).toEqual([
      '1000.5 #a',
      '-1000.5 b',
    ]);
  });

  it("give auto postings the matched account, and a bare number the matched amount's commodity", async () => {
    const text = `= expr:'food and not amt:>5'\n  (budget:%account)  *-1\n  (fee)  2\n${sale('food', '$3')}${sale('food', '$9')}`;
    expect(await balances(text, '--auto')).toEqual(['$-3 budget:food', '$2 fee', '$12 food']);
  });

  it('warn of a forecast that lacks its auto postings', async () => {
    const text = '= rent\n  (tax)  *0.1\n~ monthly\n  (rent)  $10\n';
    expect((await runDialect('hledger', text, 'print --forecast')).warnings).toEqual([
      expect.stringContaining('--auto'),
    ]);
    expect((await runDialect('hledger', text, 'print --forecast --auto')).warnings).toEqual([]);
  });

  it('balance a transaction by its own decimals or by those shown, unless one way is named', async () => {
    const entry = (style, paid) => `commodity ${style}\n2025-01-05 x\n  a  3 A @ $3.333\n  b  ${paid}\n`;
    const [byOwn, byShown] = [entry('$1.0000', '$-10.00'), entry('$1.0', '$-10.01')];
    for (const [text, way, other] of [
      [byOwn, 'exact', 'old'],
      [byShown, 'old', 'exact'],
    ]) {
      expect(await balances(text, 'a')).toEqual(['3 A a']);
      expect(await balances(text, `a --txn-balancing=${way}`)).toEqual(['3 A a']);
      await expect(balances(text, `--txn-balancing=${other}`)).rejects.toThrow('does not balance');
    }
  });

  it('warn of a number that the other amounts contradict', async () => {
    const warningsOf = async (...amounts) =>
      (await runDialect('hledger', amounts.map((amount) => sale('a', amount)).join(''), 'balance')).warnings;
    expect(await warningsOf('1.000 EUR', '2,50 EUR')).toEqual([
      expect.stringContaining('main.journal:1: "1.000 EUR"'),
    ]);
    expect(await warningsOf('1.000 EUR', '2.50 EUR', '2,50 NOK')).toEqual([]);
  });

  describe('with conversion postings', () => {
    const exchange = (dollars, euros, account = 'equity:conversion') =>
      `2025-01-05 x\n  euros  100 EUR${euros}\n  ${account}:EUR  -100 EUR\n  ${account}:USD  $110\n  dollars  ${dollars}\n`;
    const both = [
      '$-110 dollars',
      '-100 EUR equity:conversion:EUR',
      '$110 equity:conversion:USD',
      '100 EUR euros',
    ];

    it.each([
      ['$-110', ' @@ $110'],
      ['', ' @@ $110'],
      ['= $-110', ' @@ $110'],
      ['$-110', ' @ $1.1'],
    ])('count a cost once, beside "%s" and "%s"', async (dollars, euros) => {
      const text = exchange(dollars, euros);
      expect(await balances(text, '-c $1.')).toEqual(both);
      expect(await balances(text, '-c $1. --infer-equity')).toEqual(both);
      expect(await balances(text, '-c $1. -B')).toEqual(['$-110 dollars', '$110 euros']);
      expect(await balances((await runDialect('hledger', text, 'print -x')).text, '-c $1.')).toEqual(both);
    });

    it('know them by type, and refuse a cost that they do not repeat', async () => {
      const declared = `account fx  ; type:V\n${exchange('$-110', ' @@ $110', 'fx')}`;
      expect(await balances(declared, 'euros')).toEqual(['100 EUR euros']);
      await expect(balances(exchange('$-110', ' @@ $110', 'fx'))).rejects.toThrow('does not balance');
      await expect(balances(exchange('$-110', ' @@ $120'))).rejects.toThrow('does not balance');
    });

    it('infer the cost on request', async () => {
      expect(await balances(exchange('$-110', ''), '-B')).toEqual(both);
      expect(await balances(exchange('$-110', ''), '-B --infer-costs')).toEqual([
        '$-110 dollars',
        '$110 euros',
      ]);
      expect(await lines(exchange('$-110', ''), 'print --infer-costs')).toEqual([
        ...['2025-01-05 x', 'euros 100 EUR @@ $110', 'equity:conversion:EUR -100 EUR'],
        ...['equity:conversion:USD $110', 'dollars $-110'],
      ]);
    });
  });
});

describe('CSV rules', () => {
  const rows = '2025-01-05,Corner Cafe,-4\n2025-01-06,Cafe refund,3\n2025-01-07,Paper Shop,-60\n';
  const table = (rules, text = rows) => ({
    'bank.csv': text,
    'bank.csv.rules': `fields date,description,amount\naccount1 bank\naccount2 other\n${rules}\n`,
  });

  it.each([
    ['if cafe && ! %amount ^-\n account2 x', ['64 other', '-3 x']],
    ['if\ncafe&&%amount ^-\n* a comment\nshop\n& ! cafe\n account2 x', ['-3 other', '64 x']],
    [
      'if,account2\ncafe && %amount ^-,x\n; a comment\n%2 (pa|paper) ?(shop)?,\\2:\\1',
      ['60 Shop:Paper', '-3 other', '4 x'],
    ],
    ['if %2 (c)(orner)\n& %date ^(....)\n account2 \\3:\\2', ['4 2025:orner', '57 other']],
    ['if corner\n skip 2\nif cafe\n end', ['60 other']],
  ])('%j', async (rules, expected) => {
    expect(await balances(table(rules), 'not:bank')).toEqual(expected);
  });

  it.each([
    ['if (cafe)\n account2 \\2', 'bank.csv.rules:5: \\2 stands for a group'],
    ['comment \\1', 'bank.csv.rules:4: \\1 stands for a group'],
    ['encoding iso-2022-jp', 'the encoding "iso-2022-jp" cannot be read'],
    ['timezone Mars', 'the rule "timezone" takes'],
  ])('refuse %j', async (rules, message) => {
    await expect(balances(table(rules))).rejects.toThrow(message);
  });

  it('do not take what a cell holds for a reference', async () => {
    const texts = table('if (a)\n account2 %2\\1', '2025-01-05,a\\1%1,1\n');
    expect(await lines(texts, 'accounts ^a')).toEqual(['a\\1%1a']);
  });

  it('date a posting by its comment, if that has a year', async () => {
    const texts = table(
      'comment1 date:3/4\nif %date (....-..)-..\n comment2 date:\\1-01',
      '2025-01-05,x,1\n',
    );
    expect(await lines(texts, 'register')).toEqual(['2025-01-01 x other -1 -1', '2025-01-05 bank 1 0']);
  });

  it('follow the last of a rule but the first "skip", which counts no blank lines', async () => {
    const texts = table(
      'date-format %d/%m/%Y\ndate-format %m/%d/%Y\nskip 1\nskip 2',
      ' \nA,B,C\n01/02/2025,x,((1))\n',
    );
    expect(await lines(texts, 'register bank')).toEqual(['2025-01-02 x bank 1 1']);
  });

  it.each([
    ['%F %R', 'timezone EST', '2025-01-05 22:00', 'UTC', '2025-01-06'],
    ['%F %R', 'timezone +0900', '2025-01-05 08:00', 'Europe/Oslo', '2025-01-05'],
    ['%F %R', 'timezone +0900', '2025-01-05 07:59', 'Europe/Oslo', '2025-01-04'],
    ['%FT%T%Z', '', '2025-07-05T06:59:00Z', 'America/Los_Angeles', '2025-07-04'],
    ['%FT%T%Ez', 'timezone UTC', '2025-07-05T23:00:00-02:00', '+0000', '2025-07-06'],
    ['%s', 'timezone UTC', '82800', '+0100', '1970-01-02'],
    ['%F %R', '', '2025-01-05 23:59', 'Asia/Tokyo', '2025-01-05'],
    ['%F', 'timezone +0900', '2025-01-05', 'UTC', '2025-01-05'],
  ])('read %s with "%s": %s is in %s on %s', async (format, rule, written, zone, date) => {
    const texts = table(`date-format ${format}\n${rule}`, `${written},x,1\n`);
    expect(await lines(texts, 'register bank', zone)).toEqual([`${date} x bank 1 1`]);
  });

  describe('named in place of their data', () => {
    const rules = (source) => ({ 'in/bank.csv.rules': table(source)['bank.csv.rules'] });

    it.each([
      ['', 'in/bank.csv'],
      ['source ./may*.txt  # | sort', 'in/may-2.txt'],
      ['source may.csv', '~/Downloads/may.csv'],
    ])('find it by "%s"', async (source, path) => {
      expect(await balances({ ...rules(source), [path]: rows }, 'bank')).toEqual(['-61 bank']);
    });

    it('say that it is missing, and run no command', async () => {
      const { text, warnings } = await runDialect('hledger', rules(''), 'print');
      expect({ text, warnings }).toEqual({
        text: '',
        warnings: [expect.stringContaining('no file "in/bank.csv"')],
      });
      await expect(balances(rules('source a.json | tocsv'))).rejects.toThrow('rules run no programs');
    });
  });
});

describe('time files', () => {
  const clock = (...texts) => ({
    'work.timeclock': texts.map((text) => text.replace(/^\w /, '$&2025-01-05 ')).join('\n'),
  });

  it('have sessions side by side, closed by name or else latest first', async () => {
    const texts = clock('i 09:00 a', 'i 10:00 b', 'i 10:30 c', 'o 11:00 b', 'o 12:00', 'o 13:00');
    expect(await lines(texts, 'register')).toEqual([
      '2025-01-05 09:00-13:00 (a) 4.00h 4.00h',
      '2025-01-05 10:00-11:00 (b) 1.00h 5.00h',
      '2025-01-05 10:30-12:00 (c) 1.50h 6.50h',
    ]);
  });

  it('have comments on either line of a session, and below them', async () => {
    const texts = clock('i 09:00 a ; one:', '  ; two:', 'o 10:00 ;three:', '  ; four:');
    expect(await balances(texts, 'tag:one tag:two tag:three tag:four')).toEqual(['1.00h a']);
  });

  it('pass over "O", unless that leaves a session running', async () => {
    expect(await balances(clock('i 09:00 a', 'O 09:30', 'o 10:00'))).toEqual(['1.00h a']);
    await expect(balances(clock('i 09:00 a', 'O 09:30'))).rejects.toThrow(':2: hledger passes over "O"');
    await expect(balances(clock('i 09:00 a', 'x 09:30'))).rejects.toThrow(':2: a timelog line');
  });

  it("count letters by kind, under their day's tags", async () => {
    const texts = { 'work.timedot': '2025-01-05 Monday ; site:north\nadmin  ccec ces\n' };
    expect(await balances(texts, '--pivot t tag:site')).toEqual(['1.00 c', '0.50 e', '0.25 s']);
  });
});
