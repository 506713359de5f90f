/** Tries a reading against the totals that its table states. */
import { absolute, add, isNegative, isZero, subtract, withPlaces, type Quantity } from '@counterfoil/money';
import { columnsOf } from './amount-columns';
import type { Trial } from './balances';
import { currenciesOf } from './currencies';
import type { Figures } from './figures';
import { grossAmounts } from './readings';
import type { SortedRow } from './rows';
import type { Side } from './words';

const totalsMax = 10_000;

/** What some rows add up to, in each of the ways that a bank may count. */
class Sums {
  isEmpty = true;
  private readonly sides = { in: ['0', '0', '0'], out: ['0', '0', '0'] };

  /** By the sign of the amount before fees and after them, and by the column or mark. */
  add(gross: Quantity, net: Quantity, side: Side | undefined): void {
    this.isEmpty = false;
    const bySign = (amount: Quantity): Side => (isNegative(amount) ? 'out' : 'in');
    const ways = [
      [bySign(gross), gross],
      [bySign(net), net],
      [side ?? bySign(gross), gross],
    ] as const;
    for (const [at, [own, amount]] of ways.entries())
      this.sides[own][at] = add(this.sides[own][at] ?? '0', amount);
  }

  of(side: Side | undefined): Quantity[] {
    const { in: received, out: paid } = this.sides;
    if (side !== undefined) return this.sides[side];
    return [
      ...received,
      ...paid,
      ...received.flatMap((sum, at) => [add(sum, paid[at] ?? '0'), subtract(sum, paid[at] ?? '0')]),
    ];
  }
}

/** A table with the reading that is tried on it. */
export interface ReadTable {
  figures: Figures;
  trial: Trial;
}

/** Sums for several scopes, such as all rows above, and for each currency. */
class Tally {
  private readonly sums = new Map<string, Sums>();

  of(scope: string, currency: string | undefined): Sums {
    const key = `${scope} ${currency}`;
    return this.sums.get(key) ?? (this.sums.set(key, new Sums()).get(key) as Sums);
  }

  /** Gives a function that adds a row of the table to some scopes. */
  counter({ figures, trial }: ReadTable): (at: number, scopes: string[]) => void {
    const { source, direction } = trial.reading;
    const gross = grossAmounts(figures, trial.reading);
    const currencies = currenciesOf(figures, columnsOf(source), trial.currency);
    const isIn = (at: number, column: number | undefined): boolean =>
      column !== undefined && !isZero(figures.in(column)[at] ?? '0');
    return (at, scopes) => {
      const side = direction.sides?.[at] ?? (['in', 'out'] as const).find((each) => isIn(at, source[each]));
      for (const scope of scopes)
        for (const currency of new Set([undefined, currencies[at]]))
          this.of(scope, currency).add(gross[at] ?? '0', trial.amounts[at] ?? '0', side);
    };
  }
}

/** The figures of a row that may be a total, each with the side that it adds up. */
function statedIn({ figures, trial }: ReadTable, at: number): [Side | undefined, Quantity][] {
  const { label, figure } = figures.rows[at] ?? {};
  const inColumns = (['amount', 'in', 'out'] as const).flatMap((role): [Side | undefined, Quantity][] => {
    const column = trial.reading.source[role];
    const stated = column === undefined ? undefined : figures.in(column)[at];
    return stated === undefined ? [] : [[role === 'amount' ? undefined : role, stated]];
  });
  // A single figure need not be in the column that it adds up.
  const single = inColumns[0]?.[1] ?? figures.quantity(figure);
  return inColumns.length > 1 ? inColumns : single === undefined ? [] : [[label?.side, single]];
}

const isSameSize = (left: Quantity, right: Quantity): boolean =>
  withPlaces(absolute(left), 0) === withPlaces(absolute(right), 0);

/**
 * Whether each row that may be a total agrees: with the rows since the last total, with all above it, with its table
 * or with all of the file. Some banks count what is not booked yet.
 */
export function totalsAgreeing(own: ReadTable, file: ReadTable[] = [own]): Map<SortedRow, boolean> {
  const { figures, trial } = own;
  const { rows, table } = figures;
  const columns = columnsOf(trial.reading.source);
  const hasAmount = (at: number): boolean => columns.some((column) => figures.in(column)[at] !== undefined);
  const mayBeTotal = ({ kind }: SortedRow, at: number): boolean =>
    kind === 'total' || (kind === 'undated' && hasAmount(at));
  const results = new Map<SortedRow, boolean>();
  if (!rows.some(mayBeTotal)) return results;
  const tally = new Tally();
  for (const each of file) {
    const count = tally.counter(each);
    const scopes = [...(each.figures === figures ? ['table'] : []), ...(file.length > 1 ? ['file'] : [])];
    for (const [at, { kind }] of each.figures.rows.entries())
      if (kind === 'movement' || kind === 'unbooked')
        count(
          at,
          scopes.flatMap((scope) => (kind === 'movement' ? [scope, `all of ${scope}`] : `all of ${scope}`)),
        );
  }
  const [count, currencies] = [tally.counter(own), currenciesOf(figures, columns, trial.currency)];
  const hasSeveral = new Set(figures.movements.map((at) => currencies[at])).size > 1;
  let [part, isAfterTotal] = [0, false];
  for (const [at, row] of rows.entries()) {
    if (row.kind === 'movement') {
      [part, isAfterTotal] = [part + (isAfterTotal ? 1 : 0), false];
      count(at, ['above', `part ${part}`]);
    }
    if (!mayBeTotal(row, at) || results.size > totalsMax || (hasSeveral && currencies[at] === undefined))
      continue;
    const stated = statedIn(own, at);
    const agrees = ['table', 'all of table', 'file', 'all of file', 'above', `part ${part}`].some((scope) => {
      const sums = tally.of(scope, hasSeveral ? currencies[at] : undefined);
      return (
        !sums.isEmpty && stated.every(([side, total]) => sums.of(side).some((sum) => isSameSize(sum, total)))
      );
    });
    // A figure that is in no column of amounts, and has no side, may be a count of rows.
    const keepsToColumns = row.dateText !== undefined || row.cells.length >= table.columns.length - 1;
    const isFirm = row.label?.side !== undefined || (keepsToColumns && hasAmount(at));
    if (stated.length > 0 && (agrees || isFirm)) results.set(row, agrees);
    isAfterTotal ||= agrees;
  }
  return results;
}
