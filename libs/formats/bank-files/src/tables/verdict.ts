/** Chooses among the readings of a table. Its balances and totals decide first, then its headers; the rest is a question. */
import { withPlaces } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import { Doubt } from '../doubt';
import { columnsOf, type AmountColumns } from './amount-columns';
import { isProven, tried, type Trial } from './balances';
import type { Choices } from './choices';
import type { Columns } from './columns';
import type { Figures } from './figures';
import { readingsOf } from './readings';
import type { Table } from './table';
import { totalsAgreeing } from './totals';

/** How many rows may be gone through for all readings together. */
const triedRowsMax = 1_000_000;

const least = <Each>(all: Each[], measure: (each: Each) => number): Each[] => {
  const measures = all.map(measure);
  const smallest = Math.min(...measures);
  return all.filter((_, at) => measures[at] === smallest);
};

const listed = (labels: string[]): string => [...new Set(labels)].join(' and ');
const asOption = (choice: string): string =>
  `--column ${/^[\p{L}\d=:/.+-]+$/u.test(choice) ? choice : `'${choice.replaceAll("'", "'\\''")}'`}`;

function question(
  cause: string,
  choices: string[],
  advice = [...new Set(choices)].map(asOption).join(' or '),
): Doubt {
  return new Doubt(`${cause}; give ${advice}`, 'columns', [...new Set(choices)]);
}

export function bestTrial(figures: Figures, columns: Columns, choices: Choices, warnings: string[]): Trial {
  const readings = readingsOf(figures, columns, choices);
  const { table } = figures;
  if (readings.length === 0) {
    const numeric = figures.numeric.filter((column) => table.values(column).length > 0);
    if (numeric.length === 0) throw new InputError('no column holds amounts that can be read');
    throw question(
      'no column is known to hold the amounts',
      numeric.map((column) => `amount=${table.nameOf(column)}`),
    );
  }
  const likeliest = least(
    readings.filter(({ needsProof }) => !needsProof),
    ({ source }) => source.rank,
  );
  const trials = likeliest.map((reading) => tried(figures, reading, choices));
  const isSettled = trials.some((trial) => trial.holds > 0 && trial.breaks === 0);
  const others = isSettled ? [] : readings.filter((reading) => !likeliest.includes(reading));
  const hasTotals = figures.rows.some(({ kind }) => kind === 'total');
  const contradictedTotals = (trial: Trial): number =>
    hasTotals
      ? [...totalsAgreeing({ figures, trial })].filter(([row, agrees]) => row.kind === 'total' && !agrees)
          .length
      : 0;
  const alternatives = others
    .slice(0, Math.ceil(triedRowsMax / (figures.rows.length + 1)))
    .map((reading) => tried(figures, reading, choices));
  // A column of numbers that happens to follow another proves nothing against a header.
  const isNamed = ({ reading, form }: Trial): boolean =>
    form.column === undefined ||
    table.heading(form.column).has('balance') ||
    table.heading(columnsOf(reading.source)[0] ?? -1).namesAmount ||
    !likeliest.some(({ source }) => table.heading(columnsOf(source)[0] ?? -1).namesAmount);
  const proven = [...trials, ...alternatives.filter(isNamed)].filter(isProven);
  const sameColumns = alternatives.filter(
    ({ reading }) =>
      likeliest.some(({ source }) => source === reading.source) && reading.direction.by !== 'balance',
  );
  let left = proven.length > 0 ? least(proven, ({ holds }) => -holds) : [...trials, ...sameColumns];
  if (new Set(left.map(({ reading }) => reading.source)).size === 1) left = least(left, contradictedTotals);
  left = least(
    least(left, ({ reading }) => reading.source.rank),
    ({ reading }) => Number(reading.needsProof),
  );
  const distinct = new Map(
    left
      .toReversed()
      .map((trial) => [
        left.length === 1
          ? ''
          : figures.movements.map((at) => withPlaces(trial.amounts[at] ?? '0', 0)).join(),
        trial,
      ]),
  );
  return distinct.size === 1
    ? (left[0] as Trial)
    : settled(
        figures,
        left.filter((trial) => [...distinct.values()].includes(trial)),
        left,
        warnings,
      );
}

function answerFor(table: Table, { amount, in: into, out }: AmountColumns): string {
  return amount !== undefined
    ? `amount=${table.nameOf(amount)}`
    : out !== undefined
      ? `out=${table.nameOf(out)}`
      : `in=${table.nameOf(into ?? 0)}`;
}

/** `trials` each give other amounts. `all` has also those that give the same in another way, which the user may prefer. */
function settled(figures: Figures, trials: Trial[], all: Trial[], warnings: string[]): Trial {
  const { table } = figures;
  const readings = trials.map(({ reading }) => reading);
  const sources = [...new Set(readings.map(({ source }) => source))];
  const labels = (columns: number[]): string =>
    listed(columns.sort((a, b) => a - b).map((column) => table.label(column)));
  if (sources.length > 1) {
    const isOnePair =
      new Set(sources.flatMap(columnsOf)).size === 2 && sources.every(({ amount }) => amount === undefined);
    const answers = sources.map((source) => answerFor(table, source));
    const cause = `${labels(sources.flatMap(columnsOf))} could each hold ${isOnePair ? 'the money out' : 'the amounts'}`;
    throw question(cause, answers);
  }
  const differ = new Set(readings.map(({ direction }) => direction)).size > 1;
  const directions = differ ? [...new Set(all.map(({ reading }) => reading.direction))] : [];
  if (directions.length > 1 && directions.every(({ by }) => by === 'balance')) {
    const first =
      figures.movements.find((at) => directions[0]?.sides?.[at] !== directions[1]?.sides?.[at]) ?? 0;
    const falling =
      figures.movements.find((at) => at !== first && directions[0]?.sides?.[at] === 'out') ?? first;
    throw new InputError(
      `line ${figures.rows[falling]?.line}: the balance falls by this amount, but nothing marks it as money out, and no balance tells the direction of line ${figures.rows[first]?.line}; add a row with the opening balance`,
    );
  }
  if (directions.length > 1) {
    const answers = directions.flatMap(({ answer }) => (answer === undefined ? [] : `direction=${answer}`));
    const columns = directions.flatMap(({ column }) => column ?? []);
    const marks = [...new Set(directions.flatMap((each) => [...(each.marks?.keys() ?? [])]))]
      .slice(0, 6)
      .map(quoted);
    const allOut = `out=${table.nameOf(sources[0]?.amount ?? 0)}`;
    const isAboutMarks = answers.some((answer) => answer.includes(':'));
    const first = `${asOption(answers.find((answer) => answer.includes(':')) ?? '')}`;
    throw isAboutMarks
      ? question(
          `no amount has a sign, and the marks in ${labels(columns)} (${marks.join(', ')}) may say which are money out`,
          [...answers, allOut],
          `--column direction=COLUMN:MARKS with all the marks of money out, joined by |, as in ${first}; or --column direction=none if all is money in, or ${asOption(allOut)} if all is money out`,
        )
      : question(
          marks.join() === '""' || directions.some(({ by }) => by === 'cell')
            ? `${labels(columns)} may mark only money in, so that amounts without a mark are money out`
            : `the direction may be that of the marks in ${labels(columns)}, or that of the signs`,
          answers,
          `${asOption(answers.find((answer) => answer !== 'direction=none') ?? '')} to follow the marks, or --column direction=none to take the amounts as they are written`,
        );
  }
  const charged = trials.find(({ reading }) => reading.fees.length > 0);
  if (charged === undefined || trials.length > 2)
    return withWarning(
      trials[0] as Trial,
      warnings,
      'the balances do not show which amounts are reversals; check the signs',
    );
  const fees = labels([...charged.reading.fees]);
  // Only the first row's fee escapes a running balance.
  const areCalledFees = charged.reading.fees.every((column) => table.heading(column).has('fee'));
  if (areCalledFees && isProven(charged) && charged.form.column !== undefined)
    return withWarning(
      charged,
      warnings,
      `the balance cannot show whether the fee in ${fees} is part of the first amount; it is taken to come on top, unless you give --column fee=none`,
    );
  const [first = 0] = charged.reading.fees;
  throw question(
    areCalledFees
      ? `the fees in ${fees} may come on top of the amounts, or be part of them`
      : `${fees} may hold fees that come on top of the amounts`,
    [`fee=${table.nameOf(first)}`, 'fee=none'],
    `${asOption(`fee=${table.nameOf(first)}`)} if they come on top, or else --column fee=none`,
  );
}

function withWarning(trial: Trial, warnings: string[], warning: string): Trial {
  warnings.push(warning);
  return trial;
}
