/** Finds the currency of a column of amounts, in a table that may show a card's amounts in two. */
import { currenciesMeantBy, mayBeSameCurrency, readNumberCell } from '@counterfoil/journal';
import { absolute, compare } from '@counterfoil/money';
import type { Figures } from './figures';
import type { Table } from './table';
import { Heading } from './words';

/** In a column, or the same for all rows. */
export interface CurrencySource {
  column?: number;
  fixed?: string;
}

const isCurrency = (cell: string): boolean => currenciesMeantBy(cell).length > 0;

export function currencyColumns(table: Table): number[] {
  return table.columns.filter((column) => {
    const values = table.values(column);
    if (table.heading(column).is('currency'))
      return table.mostly(column, (cell) => isCurrency(cell) || /^[A-Z]{3,5}$/.test(cell));
    const isUnnamed = !table.heading(column).is('description', 'name', 'kind');
    return (
      isUnnamed && values.length > 0 && values.every((cell) => /^[A-Z]{3}$/.test(cell) && isCurrency(cell))
    );
  });
}

const qualifierOf = (heading: Heading): string =>
  heading.has('own') ? 'own' : heading.has('foreign') ? 'foreign' : '';

export function currencySourceOf(figures: Figures, amounts: number[]): CurrencySource {
  const { table } = figures;
  const [amount = 0] = amounts;
  const inHeader = amounts.map((column) => table.heading(column).currency).find(Boolean);
  if (inHeader !== undefined && /^[a-z]{3}$/i.test(inHeader)) return { fixed: inHeader };
  const qualifier = qualifierOf(table.heading(amount));
  const all = currencyColumns(table);
  // Where the first currency stands before every amount, each stands before its own.
  const lean = figures.numeric.some((column) => column < (all[0] ?? 0) && figures.looksLikeMoney(column))
    ? 0.25
    : -0.25;
  const distance = (column: number, from = amounts): number =>
    Math.min(...from.map((each) => Math.abs(column - each - lean)));
  const misfit = (column: number): number =>
    (qualifierOf(table.heading(column)) === qualifier ? 0 : 1_000) + distance(column);
  const [column] = all
    .filter((each) => qualifier === 'foreign' || qualifierOf(table.heading(each)) !== 'foreign')
    .sort((a, b) => misfit(a) - misfit(b));
  const fixed = inHeader ?? currencyInTitles(table);
  if (column === undefined) return { fixed };
  const isOwner = (other: number): boolean => {
    const heading = table.heading(other);
    if (amounts.includes(other) || !heading.namesAmount || heading.has('fee', 'balance')) return false;
    if (qualifier === 'own') return !heading.has('own') && !table.heading(column).has('own');
    return qualifier === '' && heading.has('foreign') && distance(column, [other]) < distance(column);
  };
  const owner = figures.numeric.find(isOwner);
  if (owner === undefined) return { column, fixed };
  // The column is that of the other amount. It gives ours where the two are equal.
  const same = figures.movements.find((at) => {
    const [theirs, ours] = [figures.in(owner)[at], amounts.map((each) => figures.in(each)[at]).find(Boolean)];
    return (
      ours !== undefined &&
      compare(absolute(theirs ?? ours), absolute(ours)) === 0 &&
      figures.rows[at]?.cells[column]
    );
  });
  return { fixed: figures.rows[same ?? -1]?.cells[column] ?? fixed };
}

function currencyInTitles({ titles }: Table): string | undefined {
  for (const { cells } of titles) {
    const [, label = '', code = ''] =
      /^([\p{L} ]{2,20}?)[^\p{L}\d]+([A-Z]{3})\b/u.exec(cells.join(' ')) ?? [];
    if (isCurrency(code) && new Heading(label).is('currency')) return code;
  }
  return undefined;
}

/** The currency of each row, as written. */
export function currenciesOf(
  { rows }: Figures,
  amounts: number[],
  { column, fixed }: CurrencySource,
): (string | undefined)[] {
  const unitIn = (cell = ''): string | undefined =>
    /[^-+\d., ]/.test(cell) ? readNumberCell(cell)?.unit : undefined;
  return rows.map(({ cells, kind, figure, dateText }) => {
    const cell = column === undefined ? undefined : cells[column];
    const own =
      cell && (kind === 'movement' || dateText !== undefined || isCurrency(cell))
        ? cell.normalize('NFKC')
        : undefined;
    const unit = own ?? amounts.map((each) => unitIn(cells[each])).find(Boolean) ?? unitIn(figure);
    // A header can say which dollar or yen a sign means.
    return unit === undefined || (own === undefined && fixed !== undefined && mayBeSameCurrency(unit, fixed))
      ? fixed
      : unit;
  });
}
