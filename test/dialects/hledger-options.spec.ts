/** Options and queries that came after hledger 1.25. The values follow from the manual of 1.52. */
import { runDialect } from '../support/dialects';

const journal = `
account assets:bank:main  ; branch:north
account revenues:gains    ; type:G
account unused
commodity $1.00
commodity 1. ACME  ; class:shares
commodity 1. GOLD
tag trip
tag spare
P 2025-01-01 ACME $8

2025-01-05 Cafe | lunch  ; trip:Oslo, trip:Rome
  expenses:food:out  $12
  assets:bank:main

2025-02-05 Broker  ; kind:sale
  assets:bank:main  $30.125  ; branch:south
  assets:shares  -3 ACME @ $8
  revenues:gains

2025-02-20 Book shop
  expenses:books  $5
  assets:cash
`;
const lines = async (command, text = journal) => (await runDialect('hledger', text, command)).lines;

it.each([
  [`expr:'food OR cash'`, 'Book shop, Cafe | lunch'],
  [`expr:'expenses and not (cash or date:2025-03)'`, 'Cafe | lunch'],
  [`expr:'food or gains AND amt:>100'`, 'Cafe | lunch'],
  [`expr:'(desc:(cafe|broker))and NOT(food)'`, 'Broker'],
  [`expr:"desc:'book shop' or tag:kind=sale"`, 'Book shop, Broker'],
  [`expr:'food cash date:2025-02'`, 'Book shop'],
  [`not:expr:'food or cash'`, 'Broker'],
  [`expr:'main and amt:>0'`, 'Broker, Cafe | lunch'],
  [`any:'main and amt:>0'`, 'Broker'],
  [`all:'assets or revenues'`, 'Broker'],
  ['type:G', 'Broker'],
  ['type:R', 'Broker'],
  ['tag:trip=Oslo tag:trip=Rome', 'Cafe | lunch'],
  ['tag:class=shares', 'Broker'],
  ['tag:branch=north', 'Cafe | lunch'],
  ['"date:last february..this march"', 'Book shop, Broker'],
])('the query %s chooses %s', async (query, expected) => {
  expect((await lines(`descriptions ${query}`)).join(', ')).toBe(expected);
});

it.each([
  [`balance expr:'food or'`, 'a term is missing'],
  [`balance expr:'(food'`, 'a ")" is missing'],
  [`balance expr:'food)'`, 'a ")" too many'],
  [`balance expr:'food or depth:2'`, '"depth:2" cannot be used here'],
  [`balance expr:${'('.repeat(500)}`, 'nests more than'],
  ['register --sort size', '--sort takes'],
  ['print --round up', '--round takes'],
  ['check tags', 'the tag "branch" is not declared'],
  ['balance --conf nowhere', 'no config file'],
])('%.40s is refused', async (command, message) => {
  await expect(lines(command)).rejects.toThrow(message);
});

it.each([
  [`balance -N expr:'food or books'`, ['$5.00 expenses:books', '$12.00 expenses:food:out']],
  [
    'balance -N --depth assets=1 --depth bank=2 --depth 1 cur:\\$ not:gains',
    ['$-5.00 assets', '$18.12 assets:bank', '$17.00 expenses'],
  ],
  ['balance -N --count -1', ['4 assets', '2 expenses', '1 revenues']],
  ['balance expenses -1 -NT --summary-only -M -O csv', ['"account","total"', '"expenses","$17.00"']],
  [
    'balance expenses -1 -N "date:monthly in 2025q1" -O tsv',
    ['account\t2025-01\t2025-02\t2025-03', 'expenses\t$12.00\t$5.00\t0'],
  ],
  ['balance -N --pivot trip:acct food', ['$12.00 Oslo:expenses:food:out']],
  [
    'register expenses --sort=-account,date --drop 1',
    ['2025-01-05 Cafe | lunch food:out $12.00 $12.00', '2025-02-20 Book shop books $5.00 $17.00'],
  ],
  [
    'register expenses --sort=amount',
    [
      '2025-02-20 Book shop expenses:books $5.00 $5.00',
      '2025-01-05 Cafe | lunch expenses:food:out $12.00 $17.00',
    ],
  ],
  ['register expenses -m cafe', ['2025-01-05 Cafe | lunch expenses:food:out $12.00 $12.00']],
  ['aregister expenses -b 2025-02 --heading=no --invert', ['2025-02-20 Book shop as:cash $-5.00 $-17.00']],
  [
    'aregister expenses -b 2025-02 --heading=no --cumulative --drop 1',
    ['2025-02-20 Book shop cash $5.00 $5.00'],
  ],
  [
    'print cash --round=none --invert --locations',
    ['2025-02-20 Book shop', '; location: main.journal:21', 'expenses:books $-5', 'assets:cash'],
  ],
  ['accounts --unused --directives', ['account unused']],
  ['accounts --undeclared assets', ['assets:cash', 'assets:shares']],
  ['accounts --types gains', ['revenues:gains ; type: G']],
  ['accounts --find oo', ['expenses:books']],
  ['commodities --unused', ['GOLD']],
  ['tags --unused', ['spare']],
  ['tags trip --values', ['Oslo', 'Rome']],
  ['prices --show-reverse', ['P 2025-01-01 ACME $8', 'P 2025-01-01 $ 0.125 ACME']],
  ['check balanced autobalanced recentassertions', []],
  [
    'close --retain -e 2025-02',
    ['2025-01-31 retain earnings ; retain:', 'expenses:food:out $-12.00 = $0.00', 'equity:retained earnings'],
  ],
  [
    'close --assert=x -e 2025-02 --assertion-type ==*',
    ['2025-01-31 assert balances ; assert:x', 'assets:bank:main 0 ==* $-12.00'],
  ],
  [
    'close --assign -e 2025-02',
    ['2025-02-01 assign balances ; assign:', 'assets:bank:main = $-12.00', 'equity:opening/closing balances'],
  ],
  ['balance -N --su --infer-e food', ['$12.00 expenses:food:out']],
])('%s', async (command, expected) => {
  expect(await lines(command)).toEqual(expected);
});

it('rounds printed amounts only on request', async () => {
  expect(await lines('print gains')).toContain('assets:bank:main $30.125 ; branch:south');
  expect(await lines('print gains --round=hard')).toContain('assets:bank:main $30.12 ; branch:south');
  expect(await lines('print gains --round=all')).toContain('assets:shares -3 ACME @ $8.00');
});

it('closes one year and opens the next so that the balances carry over', async () => {
  const { text } = await runDialect('hledger', { '2025.journal': journal }, 'close --clopen -e 2026');
  expect(text.match(/^20.*/gm)).toEqual([
    '2025-12-31 closing balances  ; clopen:2026',
    '2026-01-01 opening balances  ; clopen:2026',
  ]);
  expect(await lines('balance -N -e 2026 type:AL', journal + text)).toEqual([]);
  expect(await lines('balance -N not:equity', journal + text)).toEqual(await lines('balance -N'));
});

it('finds an assertion that has grown old, and checks assertions under --strict despite -I', async () => {
  const text = 'account a\ncommodity 1.\n2025-01-01\n  (a)  1 = 2\n2025-01-09\n  (a)  1\n';
  await expect(lines('check recentassertions -I', text)).rejects.toThrow(
    ':5: "a" was last asserted on 2025-01-01',
  );
  await expect(lines('balance -I -s', text)).rejects.toThrow('assertion fails');
});

it('reads a config file only if it is named', async () => {
  const texts = {
    'main.journal': journal,
    'hledger.conf': '--alias expenses=costs # ours\n[bal]\n-N -1\n[print]\n-x',
  };
  const run = (more) => runDialect('hledger', texts, `balance books ${more}`);
  expect(await run('--conf hledger.conf')).toMatchObject({ lines: ['$5.00 costs'], warnings: [] });
  expect(await run('-N')).toMatchObject({
    lines: ['$5.00 expenses:books'],
    warnings: [expect.stringContaining('--conf')],
  });
  expect((await run('-n')).warnings).toEqual([]);
});
