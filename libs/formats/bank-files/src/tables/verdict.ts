/** Chooses among the readings of a table. Its balances and totals decide first, then its headers; the rest is a question. */
import { withPlaces } from '@counterfoil/money';
import { columnsOf } from './amount-columns';
import { isProven, tried, type Trial } from './balances';
import type { Choices } from './choices';
import type { Columns } from './columns';
import type { Figures } from './figures';
import { doubtAboutColumns, doubtAboutDirection, doubtAboutFees, doubtWithoutColumns } from './questions';
import { readingsOf, type Reading } from './readings';
import { totalsAgreeing } from './totals';

/** How many rows may be gone through for all readings together, though a few readings are always tried. */
const triedRowsMax = 200_000;
const triedReadingsMin = 8;

const least = <Each>(all: Each[], measure: (each: Each) => number): Each[] => {
  const measures = all.map(measure);
  const smallest = Math.min(...measures);
  return all.filter((_, at) => measures[at] === smallest);
};

const distinct = <Each>(all: Each[]): Each[] => [...new Set(all)];

export function bestTrial(figures: Figures, columns: Columns, choices: Choices, warnings: string[]): Trial {
  const readings = readingsOf(figures, columns, choices);
  if (readings.length === 0) throw doubtWithoutColumns(figures);
  let left = survivors(figures, readings, choices);
  if (distinct(left.map(({ reading }) => reading.source)).length === 1)
    left = least(left, (trial) => contradictedTotals(figures, trial));
  left = least(left, ({ reading }) => reading.source.rank);
  left = least(left, ({ reading }) => Number(reading.needsProof));
  return left.length === 1 ? (left[0] as Trial) : settled(figures, left, warnings);
}

/** Those that explain the most balances; or if none does, those that use the likeliest columns. */
function survivors(figures: Figures, readings: Reading[], choices: Choices): Trial[] {
  const { table } = figures;
  const likeliest = least(
    readings.filter(({ needsProof }) => !needsProof),
    ({ source }) => source.rank,
  );
  const sources = distinct(likeliest.map(({ source }) => source));
  const affordable = Math.max(Math.ceil(triedRowsMax / (figures.rows.length + 1)), triedReadingsMin);
  if (likeliest.length > affordable && sources.length > 1) throw doubtAboutColumns(table, sources);
  const trials = likeliest.map((reading) => tried(figures, reading, choices));
  const isSettled = trials.some(({ holds, breaks }) => holds > 0 && breaks === 0);
  const others = isSettled
    ? []
    : readings.filter((reading) => !likeliest.includes(reading)).slice(0, affordable);
  const alternatives = others.map((reading) => tried(figures, reading, choices));
  const isNamed = ({ source }: Reading): boolean =>
    columnsOf(source).some((column) => table.heading(column).namesAmount);
  // Two unnamed columns that happen to follow each other prove nothing against a header.
  const counts = ({ reading, form }: Trial): boolean =>
    form.column === undefined ||
    table.heading(form.column).has('balance') ||
    isNamed(reading) ||
    !likeliest.some(isNamed);
  const proven = [...trials, ...alternatives.filter(counts)].filter(isProven);
  if (proven.length > 0) return least(proven, ({ holds }) => -holds);
  return [
    ...trials,
    ...alternatives.filter(
      ({ reading }) => sources.includes(reading.source) && reading.direction.by !== 'balance',
    ),
  ];
}

function contradictedTotals(figures: Figures, trial: Trial): number {
  if (!figures.rows.some(({ kind }) => kind === 'total')) return 0;
  return [...totalsAgreeing({ figures, trial })].filter(([row, agrees]) => row.kind === 'total' && !agrees)
    .length;
}

/** Readings that give the same amounts need no question. */
function settled(figures: Figures, trials: Trial[], warnings: string[]): Trial {
  const { table, movements } = figures;
  const amountsOf = ({ amounts }: Trial): string =>
    movements.map((at) => withPlaces(amounts[at] ?? '0', 0)).join();
  const rivals = [...new Map(trials.toReversed().map((trial) => [amountsOf(trial), trial])).values()];
  const kept = trials.filter((trial) => rivals.includes(trial));
  const [first] = kept as [Trial];
  if (kept.length === 1) return first;
  const sources = distinct(kept.map(({ reading }) => reading.source));
  if (sources.length > 1) throw doubtAboutColumns(table, sources);
  if (kept.some(({ reading }) => reading.direction !== first.reading.direction))
    throw doubtAboutDirection(
      figures,
      first.reading.source,
      distinct(trials.map(({ reading }) => reading.direction)),
    );
  const charged = kept.find(({ reading }) => reading.fees.length > 0);
  const feeChoices = distinct(kept.map(({ reading }) => reading.fees));
  if (charged === undefined || feeChoices.length === 1) {
    warnings.push('the balances do not show which amounts are reversals; check the signs');
    return first;
  }
  const { fees } = charged.reading;
  const areNamed = fees.every((column) => table.heading(column).has('fee'));
  // Only the oldest row's fee escapes a running balance.
  if (!areNamed || kept.length > 2 || !isProven(charged) || charged.form.column === undefined)
    throw doubtAboutFees(table, feeChoices, areNamed);
  warnings.push(
    `the balance cannot show whether the fee in ${fees.map((column) => table.label(column)).join(' and ')} is part of the first amount; ` +
      'it is taken to come on top, unless you give --column fee=none',
  );
  return charged;
}
