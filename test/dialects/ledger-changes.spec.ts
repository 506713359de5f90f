/** What Ledger 3.4 added or corrected, by its release notes. */
import { runDialect } from '../support/dialects';

const lines = async (text, command) => (await runDialect('ledger', text, command)).lines;
const rent = (date) => `${date} Rent\n  Expenses:Rent  $10\n  Assets:Bank\n`;

describe('a swap', () => {
  const swap = (price, ...others) =>
    `2025-02-05 Swap\n  Coins  -4 AAA {$50} ${price} {$20} [2025-02-05]\n${others.map((line) => `  ${line}\n`).join('')}`;
  const received = 'Coins  12 BBB {$20} [2025-02-05]';

  it.each(['@ 3 BBB', '@@ 12 BBB'])(
    'at %s gains what the new lot cost less what the old one did',
    async (price) => {
      expect(await lines(swap(price, received, 'Gains'), 'balance Gains')).toEqual(['$-40 Gains']);
      expect(await lines(swap(price, received, 'Gains'), 'balance Coins --lots')).toEqual([
        '-4 AAA {$50}',
        '12 BBB {$20} [2025/02/05] Coins',
      ]);
    },
  );

  it('is refused with a wrong gain, or without the lot that it names', async () => {
    await expect(lines(swap('@ 3 BBB', received, 'Gains  $-41'), 'balance')).rejects.toThrow(
      'does not balance',
    );
    await expect(lines(swap('@ 3 BBB', 'Gains  $-40', 'Coins'), 'balance')).rejects.toThrow(
      'a swap needs a posting',
    );
  });
});

it.each([
  [`eval '"ab-12" ==~ /[0-9]+/'`, '12'],
  [`eval 'get_at("ab-12" ==~ /(\\w+)-(\\d+)/, 2)'`, '12'],
  [`eval '("ab" ==~ /x/) ? 1 : 2'`, '2'],
  [
    `register Rent -p 'monthly from 2025-01-15' --align-intervals`,
    '25-Jan-15 - 25-Feb-14 Expenses:Rent $20 $20',
  ],
  ['emacs --lisp-date-format %F', '(("main.journal" 1 "2025-01-20" nil "Rent"'],
  ['emacs --lisp-date-format seconds', '(("main.journal" 1 1737331200 nil "Rent"'],
  ['xact yday Rent', '2025/05/20 Rent'],
])('%s', async (command, first) => {
  expect((await lines(rent('2025-01-20') + rent('2025-02-10'), command))[0]).toBe(first);
});

it('reads a leap day under "apply year", and accounts declared inside their parent', async () => {
  const text = `commodity $\naccount Assets\n  account Bank\naccount Expenses:Rent\napply year 2024\n${rent('02/29')}`;
  expect(await lines(text, 'register Bank --pedantic')).toEqual(['24-Feb-29 Rent Assets:Bank $-10 $-10']);
});

it("counts a bucket's posting as related", async () => {
  expect(await lines('bucket Bank\n2025-01-05 x\n  Rent  $10\n', 'balance Rent --related')).toEqual([
    '$-10 Bank',
  ]);
});

it('refuses --hashes, which it cannot check', async () => {
  await expect(lines(rent('2025-01-20'), 'balance --hashes sha512')).rejects.toThrow('--hashes');
});

// The values are those of Ledger 3.3.0.
it.each([
  ['eval roundto(1234,-2)', '1200'],
  [`register Bank --invert --display-total 'total * 2'`, '25-Jan-20 Rent Assets:Bank $10 $20'],
  [`register Bank --format '%(index) %(xact_id) %(magnitude) %(parent.payee)'`, '1 2 $10 Rent'],
  [`register Bank --date-format '%c|%l%P%Z' --format '%(date)'`, 'Mon Jan 20 00:00:00 2025|12am'],
  [`balance Bank -J`, '2025-05-21 -10'],
])('%s, which its manual leaves out', async (command, first) => {
  expect((await lines(rent('2025-01-20'), command))[0]).toBe(first);
});

it("does not take an account's total in a register for the running total", async () => {
  await expect(lines(rent('2025-01-20'), `register --format '%(account.total)'`)).rejects.toThrow(
    '"account.total"',
  );
});
