import { filesInMemory } from '@counterfoil/journal';
import { displayWidth } from '@counterfoil/text';
import { parseHledgerCommandLine } from '../command-line';
import { Browser, loadFiles, Request, screenRows } from '.';

const journal = `
P 2024-01-01 ACME $10
P 2024-06-01 ACME $20
2024-01-05 * 株を買う
  assets:broker  3 ACME @ $8
  assets:bank
2024-02-05 ! it's lunch
  expenses:food  $5
  assets:bank
2024-02-06 tea
  expenses:food  $1
  assets:bank
2024-04-01 rent
  expenses:rent  $100
  assets:bank
`;

async function browse(args = [], text = journal, size = { columns: 100, rows: 12 }) {
  const clock = { date: '2024-03-10', time: '12:00:00' };
  const host = {
    files: () => filesInMemory(new Map([['j', text]])),
    now: () => clock,
    env: {},
    warn: () => undefined,
  };
  let input;
  const books = {
    name: 'j',
    today: () => clock.date,
    reload: (line) =>
      Promise.resolve(void (input = loadFiles(new Request(line, clock.date, true), host, ['j']))),
    rows: (line, account) => screenRows(line, account, input),
    explain: (error) => error.message,
  };
  const browser = await Browser.open(parseHledgerCommandLine(['ui', ...args]), books, size);
  const lines = () => browser.frame().map(({ spans }) => spans.map((span) => span.text).join(''));
  const press = async (...keys) => {
    for (const key of keys) await browser.press(key);
    return lines().join('\n').replace(/ +/g, ' ');
  };
  return { browser, clock, lines, press };
}

it('combines statuses, and drops the filter when all three are on', async () => {
  const { press } = await browse();
  expect(await press('C', 'P')).toMatch(/pending cleared[^]*assets:bank \$-29/);
  expect(await press('U')).toMatch(/j account balances[^]*assets:bank \$-30/);
});

it("values at today's price or the period's last, and never at cost too", async () => {
  const { press } = await browse();
  expect(await press('B')).toContain('assets:broker $24');
  expect(await press('V')).toContain('assets:broker $30');
  expect(await press('SHIFT_DOWN')).toContain('assets:broker $60');
});

it("shows today's balances and no changes for a period that lies ahead", async () => {
  const { press } = await browse(['-p', '2024-04']);
  expect(await press()).toContain('assets:bank $-30');
  expect(await press('H')).toContain('assets:bank 0');
  expect(await press('F')).toContain('assets:bank $-100');
});

it('gives one total at depth 0, with every transaction behind it', async () => {
  const { press } = await browse(['assets']);
  expect(await press('0')).toContain('... $-30, 3 ACME');
  expect(await press('RIGHT')).toMatch(/\(3\/3\)[^]*tea.* \$-30, 3 ACME/);
});

it('steps through the depths, and has no limit at that of the deepest account', async () => {
  const { press } = await browse([], '2024-01-01 x\n  a:b:c:d  1\n  e\n');
  expect(await press('1', '+', '+')).toMatch(/to depth 3[^]*a:b:c 1/);
  expect(await press('+')).toMatch(/balances \(1\/2\)[^]*a:b:c:d 1/);
  expect(await press('9', '-')).toContain('to depth 3');
});

it('keeps the current period current', async () => {
  const { browser, clock, press } = await browse(['-p', '2024-03']);
  clock.date = '2024-04-01';
  await browser.reload();
  expect(await press()).toMatch(/at end of 2024-04[^]*expenses:rent \$100/);
});

it('keeps a query with quotes, and the view when a query is refused', async () => {
  const { press } = await browse(["desc:it's l"]);
  expect(await press('/', 'ENTER')).toContain('expenses:food $5');
  expect(await press('/', ' ', '(', 'ENTER', 'ESCAPE')).toMatch(/^[^\n]*l" \(1\/2\)[^]*expenses:food \$5/);
});

it("sends none of a journal's control characters to the terminal", async () => {
  const { press } = await browse([], '2024-01-01 a\x1b[2Jb\n  one  1\n  two\n');
  for (const key of ['RIGHT', 'RIGHT']) expect(await press(key)).toContain('a\uFFFD[2Jb');
});

it('fills a screen of any size exactly, also for an empty journal', async () => {
  for (const text of [journal, ''])
    for (const [columns, rows] of [
      [1, 1],
      [3, 2],
      [21, 3],
      [47, 9],
      [200, 50],
    ]) {
      const { lines, press } = await browse(['-1'], text, { columns, rows });
      for (const key of ['t', 'RIGHT', 'RIGHT', 'END', '?', 'END', 'q', '/', '株']) {
        await press(key);
        expect(lines().map(displayWidth)).toEqual(Array(rows).fill(columns));
      }
    }
});
