/** Random journals and option mixes, beside Ledger. SEED and RUNS try others. */
import fc from 'fast-check';
import { createEngine } from '../../apps/cli/src/library';
import { describeIf, hasOracles, oracle, outcomeOf } from '../support/oracles';
import { journals, optionMixes } from '../support/random-journals';

const choosing = [
  ['-b 2024-06-15', '-e 2025-03-10', '-p 2024', '-b 2024-03 -e 2025-07'],
  ['-C', '-U', '--pending', '-R', '-l amount>100'],
  ['Assets', 'Food Rent', 'not Bank', '@Grocer', '%project', 'Expenses and %project=north', '^Assets:Broker'],
];
const valuing = ['-B', '-V', '-X $', '-X EUR', '--lot-prices', '--lots', '-I', '--invert'];
const allMixes = fc.oneof(
  optionMixes([
    ...choosing,
    [...valuing, '-G', '-H'],
    ['--flat', '--depth 2', '-n', '-E', '--no-total'],
    ['-S account', '--related-all', '--pivot project', '--budget'],
  ]).map((options) => ['bal', ...options]),
  optionMixes([
    ...choosing,
    [...valuing, '-G', '-H', '-A'],
    [
      '-M',
      '--quarterly',
      '-Y',
      '-W',
      '-P',
      '--dow',
      '-s',
      '-n',
      '--related-all',
      '--pivot project',
      '--budget',
      '--group-by payee',
    ],
    ['-S date', '-S -date,payee', '--head 3', '--tail 2', '-E', '-w', '-d date>[2024-09]'],
  ]).map((options) => ['reg', ...options]),
  fc
    .tuple(
      fc.constantFrom('print', 'csv', 'equity', 'accounts', 'payees', 'commodities', 'tags', 'cleared'),
      optionMixes(choosing),
    )
    .map((parts) => parts.flat()),
);

/** Where Ledger's own figures are wrong, and ours differ on purpose. The docs list these. */
const isKnownFault = (args) =>
  args[0] === 'reg' &&
  ['--invert', '-I'].some((option) => args.includes(option)) &&
  args.some((arg) => /^-([MYWPsn]|-quarterly|-dow)$/.test(arg));
const mixes = allMixes.filter((args) => !isKnownFault(args));

describeIf(hasOracles, 'ledger and hledger are not installed', 'beside Ledger', () => {
  it('prints the same', async () => {
    const compare = async (text, options) => {
      const args = [...options, '--now', '2026-01-15'];
      // Ledger's related postings lose all but one commodity of an amount that was left out.
      fc.pre(!(args.includes('--related-all') && /\d EUR( {2};.*)?$/m.test(text.slice(text.indexOf('~')))));
      // Ledger crashes on this pair.
      fc.pre(!(args.includes('--group-by') && args.some((arg) => /^-[BVXGH]$/.test(arg))));
      const books = await createEngine().load({ text }, '--dialect ledger');
      const expected = await outcomeOf(() => oracle('ledger', ['-f', '-', ...args], text));
      // It also fails on the gain of a period's sum in several commodities.
      fc.pre(!(expected === 'refused' && args.includes('-G')));
      expect(await outcomeOf(() => books.run(args))).toBe(expected);
    };
    await fc.assert(fc.asyncProperty(journals, mixes, compare), {
      seed: Number(process.env.SEED ?? 4),
      numRuns: Number(process.env.RUNS ?? 400),
    });
  }, 600_000);
});
