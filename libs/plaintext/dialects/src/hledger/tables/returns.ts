/** What an investment returned. Amounts are exact; the two yearly rates are floating point, being roots and powers. */
import { addDays, daysBetween, isWithin, type IsoDate, type Period } from '@counterfoil/calendar';
import { matchesEntry, matchesPosting, type Filter } from '@counterfoil/expressions';
import { postingDate, weightOf } from '@counterfoil/ledger';
import { Balance, negateAmount, type Amount } from '@counterfoil/money';
import { compareText, InputError } from '@counterfoil/text';
import { entriesOf } from './derived';
import { columnsOf, type Selection } from './selection';

export interface Return extends Period {
  before: Amount[];
  /** Paid in, less taken out. */
  flow: Amount[];
  payments: { date: IsoDate; amounts: Amount[] }[];
  after: Amount[];
  profit: Amount[];
  /** The internal and the time-weighted rate of return, in percent a year. */
  internalRate: number;
  timeWeightedRate: number;
}

interface Move {
  date: IsoDate;
  role: 'investment' | 'profit' | 'flow';
  amount: Amount;
  /** Before it is valued. */
  held: Amount;
}

const daysInYear = 365;
const growthMax = 10_000;

export async function returnsOf(
  selection: Selection,
  investment: Filter,
  profit: Filter | undefined,
): Promise<Return[]> {
  const { converter } = selection;
  const entries = (await entriesOf(selection.source)).filter((entry) => matchesEntry(investment, entry));
  if (entries.length === 0) throw new InputError('no transaction matches the investment query');
  const moves = entries
    .flatMap((entry) =>
      entry.postings.map((posting): Move => {
        const date = postingDate(entry, posting);
        const role = matchesPosting(investment, { entry, posting })
          ? 'investment'
          : profit && matchesPosting(profit, { entry, posting })
            ? 'profit'
            : 'flow';
        return {
          date,
          role,
          amount: converter.counted(posting, date),
          held: converter.conversion.atCost ? weightOf(posting) : posting.amount,
        };
      }),
    )
    .sort((a, b) => compareText(a.date, b.date));
  return (await columnsOf(selection)).map((period) => {
    const valued = (chosen: Move[]): Amount[] =>
      converter.value(Balance.of(chosen.map(({ amount }) => amount)), period.end);
    const worthBefore = (date: IsoDate): Amount[] =>
      converter.worth(
        Balance.of(
          moves.filter((move) => move.role === 'investment' && move.date < date).map(({ held }) => held),
        ),
        converter.conversion.value?.when === 'then' ? addDays(date, 1) : period.end,
      );
    const within = moves.filter(({ role, date }) => role !== 'investment' && isWithin(date, period));
    const [before, after] = [worthBefore(period.begin), worthBefore(period.end)];
    const commodities = new Set<string>();
    const numberOf = (amounts: Amount[]): number => {
      for (const { commodity } of amounts) commodities.add(commodity);
      if (commodities.size > 1)
        throw new InputError('a rate of return needs one commodity; convert with --cost or --value');
      return Number(amounts[0]?.quantity ?? 0);
    };
    const flow = valued(within.filter(({ role }) => role === 'flow')).map(negateAmount);
    const days = new Map<IsoDate, Move[]>();
    for (const move of within) days.set(move.date, [...(days.get(move.date) ?? []), move]);
    const steps = [...days].map(([date, ofDay]): Step => {
      const total = (role: Move['role']): number =>
        -numberOf(valued(ofDay.filter((move) => move.role === role)));
      return {
        yearsLeft: daysBetween(date, period.end) / daysInYear,
        paidIn: total('flow'),
        earned: total('profit'),
        worth: numberOf(worthBefore(date)),
      };
    });
    const years = daysBetween(period.begin, period.end) / daysInYear;
    return {
      ...{ ...period, before, flow, after },
      payments: within
        .filter(({ role }) => role === 'flow')
        .map((move) => ({ date: move.date, amounts: valued([move]).map(negateAmount) })),
      profit: Balance.of([...after, ...[...before, ...flow].map(negateAmount)]).amounts(),
      internalRate: internalRate([
        { yearsLeft: years, paidIn: numberOf(before) },
        ...steps,
        { yearsLeft: 0, paidIn: -numberOf(after) },
      ]),
      timeWeightedRate: 100 * (unitGrowth(numberOf(before), steps, numberOf(after)) ** (1 / years) - 1),
    };
  });
}

interface Step {
  yearsLeft: number;
  paidIn: number;
  earned: number;
  /** At the start of the day. */
  worth: number;
}

/** The yearly growth at which all payments cancel, found by halving. */
function internalRate(payments: Pick<Step, 'yearsLeft' | 'paidIn'>[]): number {
  if (payments.every(({ paidIn }) => paidIn === 0)) return 0;
  const signAt = (growth: number): number =>
    Math.sign(payments.reduce((sum, { yearsLeft, paidIn }) => sum + paidIn * growth ** yearsLeft, 0));
  let [low, high] = [1e-12, growthMax];
  if (signAt(low) === signAt(high))
    throw new InputError(
      'no internal rate of return fits these cash flows; check the --investment and --pnl queries',
    );
  for (let round = 0; round < 100; round++) {
    const middle = (low + high) / 2;
    if (signAt(middle) === signAt(low)) low = middle;
    else high = middle;
  }
  return (low - 1) * 100;
}

/** The investment as a fund: payments buy units, and profits move their price. */
function unitGrowth(before: number, steps: Step[], after: number): number {
  let [units, price] = [before, 1];
  for (const { paidIn, earned, worth } of steps) {
    const isFirst = units === 0;
    if (isFirst) units = paidIn / price;
    if (units !== 0 && (earned !== 0 || !isFirst)) price = (worth + earned + (isFirst ? paidIn : 0)) / units;
    if (!isFirst && price !== 0) units += paidIn / price;
  }
  // hledger keeps the growth to a hundredth of a percent before it is made yearly.
  return Math.round((Math.abs(units) < 1e-9 ? price : after / units) * 10_000) / 10_000;
}
