/** Random journals and option mixes, beside hledger. SEED and RUNS try others. */
import fc from 'fast-check';
import { createEngine } from '../../apps/cli/src/library';
import { describeIf, hasOracles, oracle, outcomeOf } from '../support/oracles';
import { journals, optionMixes } from '../support/random-journals';

const choosing = [
  ['-b 2024-06-15', '-e 2025-03-10', '-p 2024', '-b 2024-03 -e 2025-07', 'date:2025'],
  ['-C', '-U', '-P', '-R', 'amt:>100', 'cur:EUR', 'not:status:*'],
  [
    'Assets',
    'Food Rent',
    'not:Bank',
    'desc:Grocer',
    'tag:project',
    'Expenses tag:project=north',
    'type:XL',
    'code:17',
  ],
];
const valuing = [
  '-B',
  '-V',
  '-X $',
  '-X EUR',
  '--value=then',
  '--value=then,EUR',
  '--value=2024-09-01',
  '--value=now,$',
];
const intervals = ['-M', '-Q', '-Y', '-p bimonthly'];
const adjusting = [
  '--auto',
  '--forecast',
  '--pivot project',
  '--alias Assets:Bank=Assets:Checking',
  '--infer-market-prices',
  '--infer-equity',
];
const tabulating = [
  ['--tree', '--depth 2', '-t -1', '--tree --no-elide', '--drop 1'],
  ['-E', '-N', '-S', '--declared'],
  ['-H', '--cumulative', '--change'],
  ['-T', '-A', '-TA'],
  ['-O csv', '--layout=bare', '--layout=tall', '--pretty'],
];
const of = (commands, groups) =>
  fc
    .tuple(fc.constantFrom(...commands), optionMixes(groups))
    .map(([command, options]) => [...command.split(' '), ...options]);
const allMixes = fc.oneof(
  of(
    ['bal'],
    [
      ...choosing,
      [...valuing, '--gain', '--valuechange'],
      intervals,
      adjusting,
      ...tabulating,
      ['--invert', '--transpose', '-r'],
    ],
  ),
  of(
    ['bal --budget'],
    [...choosing, ['-B', '-V'], intervals, ['--tree', '-E', '--depth 2', '-N', '--cumulative', '-TA']],
  ),
  of(['bs', 'bse', 'is', 'cf'], [...choosing, valuing, intervals, adjusting, ...tabulating]),
  of(
    ['reg'],
    [
      ...choosing,
      valuing,
      intervals,
      adjusting,
      ['-H', '-A', '-E', '-r', '--invert', '--depth 2'],
      ['-w 100', '-w 70,20', '-O csv'],
    ],
  ),
  of(['print', 'areg Assets', 'areg Food'], [...choosing, valuing, adjusting, ['-O csv']]),
  of(
    [
      'print -x',
      'close -e 2026',
      'close -e 2026 --interleaved',
      'accounts',
      'accounts --tree',
      'payees',
      'descriptions',
      'codes',
      'tags .',
      'activity -Q',
      'prices --infer-market-prices',
      'prices --infer-reverse-prices',
    ],
    choosing,
  ),
);

/** Where hledger's own output is at fault, and ours differs on purpose. The docs list these. */
const knownFaults = [
  /^(?=.* type:)(areg|payees|prices|descriptions|codes|tags|.* -r)/,
  /^accounts.* not:status/,
  /^reg.* -A/,
  /cur:.* --gain/,
  /^prices.* (not:|--infer-market-prices)/,
  /^(?=.*-O csv)(?=.*-T)(bs|.*(-H|--cumulative))/,
  /^(?=.*--layout=bare)(?=.*--infer-equity)/,
  /^bal (?=.*-O csv)(?=.*--drop)/,
];
const mixes = allMixes.filter((args) => !knownFaults.some((fault) => fault.test(args.join(' '))));
const rules = 'account Income\naccount Expenses:Home\n= Food\n    (Goals:Food)  *-0.5\n\n';

describeIf(hasOracles, 'ledger and hledger are not installed', 'beside hledger', () => {
  it('prints the same', async () => {
    const compare = async (journal, options) => {
      const args = [...options, '--today', '2026-01-15'];
      const text = rules + journal;
      const books = await createEngine().load({ text }, '--dialect hledger');
      // hledger measures a budget's cells with the costs that it does not show.
      const squeezed = (output) => (args.includes('--budget') ? output.replace(/([ =-])\1+/g, '$1') : output);
      const expected = await outcomeOf(() => oracle('hledger', ['-f', '-', ...args], text));
      expect(squeezed(await outcomeOf(() => books.hledger(args)))).toBe(squeezed(expected));
    };
    await fc.assert(fc.asyncProperty(journals, mixes, compare), {
      seed: Number(process.env.SEED ?? 5),
      numRuns: Number(process.env.RUNS ?? 250),
    });
  }, 600_000);
});
