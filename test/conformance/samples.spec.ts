/** Public journals go through the built program, and are compared with what Ledger or hledger makes of them. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BookClient } from '@counterfoil/client';
import Decimal from 'decimal.js';
import { eventsOf, wholeRegister } from '../support/books';
import { describeIf, hasOracles, oracle } from '../support/oracles';
import { useProgram } from '../support/program';
import { sharedPath } from '../support/shared';

const folder = sharedPath('samples/journals');
const samples = existsSync(folder) ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) : [];
const { run, serve } = useProgram();

const figure = (quantity, commodity) => `${new Decimal(quantity).toDecimalPlaces(10).toFixed()} ${commodity}`;
const figures = (amounts) =>
  amounts
    .map(({ quantity, commodity }) => figure(quantity, commodity))
    .filter((text) => !/^-?0 /.test(text))
    .sort();
const fromHledger = (amounts) => {
  const sums = new Map();
  for (const { acommodity, aquantity } of amounts) {
    sums.set(
      acommodity,
      new Decimal(`${aquantity.decimalMantissa}e-${aquantity.decimalPlaces}`).plus(sums.get(acommodity) ?? 0),
    );
  }
  return figures([...sums].map(([commodity, quantity]) => ({ quantity, commodity })));
};
// Mantissas can be too long for a JSON number.
const hledgerJson = (args, input?) =>
  JSON.parse(oracle('hledger', [...args, '-O', 'json'], input).replace(/(Mantissa": ?)(-?\d+)/g, '$1"$2"'));
const nonZero = (rows) => Object.fromEntries(rows.filter(([, amounts]) => amounts.length > 0));
const hledgerBalances = (args, input?) =>
  nonZero(hledgerJson(['bal', '-E', ...args], input)[0].map((row) => [row[0], fromHledger(row[3])]));
/** Ledger learns digit groups from amounts, which an export leaves plain. */
const ungrouped = (text) => text.replace(/(?<=\d),(?=\d{3})/g, '').replace(/^ +/gm, '');

describeIf(
  samples.length > 0 && hasOracles,
  'it needs the sample journals, ledger and hledger',
  'the sample journals',
  () => {
    const connection = { url: '', token: 'secret' };
    beforeAll(
      async () =>
        void (connection.url = (await serve([], { COUNTERFOIL_ADMIN_TOKEN: connection.token })).url),
    );
    const output = async (...args) => {
      const { status, stdout, stderr } = await run(args);
      expect([status, stderr]).toEqual([0, '']);
      return stdout;
    };

    const cases = samples.flatMap((sample) =>
      sample.readBy.map((tool, index) => ({ ...sample, tool, isFirst: index === 0 })),
    );
    describe.each(cases)('$file, beside $tool', ({ file, transactions, tool, isFirst }) => {
      const path = join(folder, file);
      const name = `${tool}-${file.replace(/\W/g, '-')}`;
      const book = new BookClient(connection, name);

      it('imports every transaction, once', async () => {
        const args = ['import', path, '--book', name, ...(isFirst ? [] : ['--dialect', tool])];
        expect(await output(...args)).toMatch(`(read as ${tool})`);
        const events = await eventsOf(book);
        expect(events.filter(({ type }) => type === 'EntryPosted')).toHaveLength(transactions);
        await output(...args);
        expect((await book.settings({ minPosition: 'latest' })).position).toBe(events.length);
      });

      if (tool === 'ledger') {
        it.each(['bal', 'bal -B', 'bal -V', 'reg', 'reg -S date'])(
          'prints "%s" as Ledger does',
          async (command) => {
            const args = command.split(' ');
            const printed = await output('ledger', '--book', name, ...args);
            expect(printed).toBe(oracle('ledger', ['-f', path, ...args]));
            expect(await output('ledger', '-f', path, ...args)).toBe(printed);
          },
        );

        it('exports a journal with the same balances', async () => {
          const exported = await output('export', '--book', name, '--format', 'journal');
          for (const args of [['bal'], ['bal', '-V']]) {
            expect(ungrouped(oracle('ledger', ['-f', '-', ...args], exported))).toBe(
              ungrouped(oracle('ledger', ['-f', path, ...args])),
            );
          }
        });
        return;
      }

      it.each([
        [undefined, []],
        ['cost', ['-B']],
        ['market', ['-V']],
      ])('has the balances of hledger with value=%s', async (value, options) => {
        const { accounts } = await book.balance({ value });
        expect(nonZero(accounts.map(({ account, own }) => [account, figures(own)]))).toEqual(
          hledgerBalances(['-f', path, ...options]),
        );
      });

      it('has the register of hledger', async () => {
        // hledger keeps a posting of several commodities as one row, so compare where each run of an account ends.
        const runs = (rows) =>
          rows.filter(([date, account], index) => `${rows[index + 1]?.slice(0, 2)}` !== `${[date, account]}`);
        const expected = hledgerJson(['reg', '-E', '-f', path]).reduce((rows, [date, , , posting, total]) => {
          rows.push([date ?? rows.at(-1)[0], posting.paccount, fromHledger(total)]);
          return rows;
        }, []);
        const rows = await wholeRegister(book, { limit: 500 });
        expect(runs(rows.map(({ date, account, total }) => [date, account, figures(total)]))).toEqual(
          runs(expected),
        );
      });

      it('exports a journal with the same balances', async () => {
        const exported = await output('export', '--book', name, '--format', 'journal');
        for (const options of [[], ['-V']])
          expect(hledgerBalances(['-f', '-', ...options], exported)).toEqual(
            hledgerBalances(['-f', path, ...options]),
          );
      });
    });
  },
);
