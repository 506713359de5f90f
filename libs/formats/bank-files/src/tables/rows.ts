/** Says what each row of a table is, before its amounts are read. */
import type { IsoDate } from '@counterfoil/calendar';
import { quantityOf, readDateCell, readNumberCell } from '@counterfoil/journal';
import { absolute, compare, isNegative, isZero, Sum, type Quantity } from '@counterfoil/money';
import type { Choices } from './choices';
import type { Columns } from './columns';
import { figureAfter, labelIn, labelOf, type Label } from './labels';
import type { Row, Table } from './table';
import { Heading, plain, says, type Side } from './words';

export interface SortedRow extends Row {
  /** `undated` is a title, a further line of text, or a movement that leaves its date to the row above. */
  kind: 'movement' | 'unbooked' | 'undated' | Label['kind'];
  /** As written. An unbooked row may have it from another column. */
  dateText?: string;
  /** Its own, or else that of the nearest row above. */
  date: IsoDate;
  label?: Label;
  /** The figure beside the label, for a row that does not keep to the columns. */
  figure?: string;
  isTitle?: true;
  /** What a heading above it, such as "Withdrawals", says. */
  side?: Side;
}

export interface SortedTable {
  table: Table;
  choices: Choices;
  columns: Columns;
  rows: SortedRow[];
}

export const isBalance = ({ kind }: SortedRow): boolean =>
  kind === 'opening' || kind === 'closing' || kind === 'balance';

/** A row of one text may say what the rows below it are. */
function headingIn({ cells }: Row): Side | 'unbooked' | 'booked' | undefined {
  const [text = '', other] = cells.filter(Boolean);
  if (other !== undefined || text.length > 40) return undefined;
  const words = plain(text).split(' ');
  const first = words.length <= 2 ? (words[0] ?? '').replace(/(?<=t)e$/, '') : '';
  const status = (['unbooked', 'booked'] as const).find(
    (topic) => says(words.join(' '), topic) || says(first, topic),
  );
  const { side } = new Heading(text);
  return status ?? (side === 'both' ? undefined : side);
}

export function sortRows(table: Table, columns: Columns): SortedRow[] {
  const isDate = remembered((cell) => readDateCell(cell, true) !== undefined);
  const isUnbooked = remembered((cell) => cell.length < 40 && says(plain(cell), 'unbooked'));
  const hasLabel = remembered((cell) => labelOf(cell, 0, true) !== undefined);
  const wordy = table.columns.filter(
    (column) => column !== columns.date && table.values(column).some((cell) => /\p{L}{2}/u.test(cell)),
  );
  const statuses = [columns.status ?? [], table.named('status')].flat();
  let heading = table.titles.slice(-2).map(headingIn).findLast(Boolean);
  const rows = table.rows.map((row): SortedRow => {
    const { line, cells } = row;
    const own = cells[columns.date] ?? '';
    const dateText = isDate(own) ? own : undefined;
    const sorted = (kind: SortedRow['kind'], label?: Label): SortedRow => ({
      line,
      cells,
      kind,
      label,
      date: '',
      dateText:
        kind === 'unbooked'
          ? (dateText ?? columns.otherDates.map((column) => cells[column] ?? '').find(isDate))
          : dateText,
      figure: label && figureAfter(cells, label),
      side: heading === 'in' || heading === 'out' ? heading : undefined,
    });
    const hasOtherDate =
      dateText === undefined && columns.otherDates.some((column) => isDate(cells[column] ?? ''));
    const mayHaveLabel = dateText === undefined || wordy.some((column) => hasLabel(cells[column] ?? ''));
    const label = mayHaveLabel ? labelIn(cells, dateText !== undefined || hasOtherDate) : undefined;
    if (label !== undefined && (label.isCertain || label.column === columns.date))
      return sorted(label.kind, label);
    if (dateText === undefined && !hasOtherDate) {
      const isMarked = !/\d/.test(own) && cells.some(isUnbooked) && headingIn(row) === undefined;
      heading = headingIn(row) ?? heading;
      return sorted(
        isMarked || (heading === 'unbooked' && own === '' && cells.some(readNumberCell))
          ? 'unbooked'
          : 'undated',
      );
    }
    const lacksBooking = columns.bookingDates.some((column) => !/\d/.test(cells[column] ?? ''));
    const isMarked =
      statuses.some((column) => isUnbooked(cells[column] ?? '')) ||
      (dateText === undefined && cells.some(isUnbooked));
    if (heading === 'unbooked' || lacksBooking || isMarked) return sorted('unbooked');
    return sorted(dateText === undefined ? 'undated' : 'movement', label);
  });
  settleLabels(rows, table);
  return [...titleRows(table), ...rows];
}

function remembered(test: (cell: string) => boolean): (cell: string) => boolean {
  const known = new Map<string, boolean>();
  return (cell) => known.get(cell) ?? (known.set(cell, test(cell)).get(cell) as boolean);
}

const sizeIn = (cell = ''): Quantity | undefined => {
  const number = readNumberCell(cell);
  return number && quantityOf(number, '.');
};

/** "Total" also sells petrol, and "Balance" may pay the rest of an invoice. Their figures tell which it is. */
function settleLabels(rows: SortedRow[], table: Table): void {
  const [balance] = table.named('balance');
  const hasOpening = rows.some(({ kind }) => kind === 'opening');
  for (const row of rows.filter(({ kind, label }) => kind === 'movement' && label?.kind === 'balance')) {
    const sizes = row.cells.flatMap(
      (cell, column) =>
        (column !== balance && /[.,]/.test(cell) && !readDateCell(cell) && sizeIn(cell)) || [],
    );
    const own = sizeIn(row.cells[balance ?? -1]);
    if (own === undefined ? hasOpening : sizes.every((size) => isZero(size) || compare(size, own) === 0))
      row.kind = 'balance';
  }
  const movements = rows.filter(({ kind }) => kind === 'movement');
  const last = movements.at(-1);
  if (last?.label?.kind !== 'total' || movements.length < 3) return;
  const isSum = (column: number): boolean => {
    const [stated, sums] = [sizeIn(last.cells[column]) ?? '0', [new Sum(), new Sum()] as const];
    for (const { cells } of movements.slice(0, -1)) {
      const size = sizeIn(cells[column]) ?? '0';
      sums[isNegative(size) ? 1 : 0].add(size);
    }
    const all = [...sums.map(({ quantity }) => quantity), sums[0].add(sums[1].quantity).quantity];
    return !isZero(stated) && all.some((sum) => compare(absolute(sum), absolute(stated)) === 0);
  };
  if (table.columns.some(isSum)) last.kind = 'total';
}

/** The figures in the titles: each after its label, or under it in a summary. */
function titleRows({ titles }: Table): SortedRow[] {
  return titles.flatMap((row, at): SortedRow[] => {
    const { line, cells } = row;
    const figures = cells.slice(0, 50).flatMap((cell, column): SortedRow[] => {
      const label = labelOf(cell, column, false);
      const below = titles[at + 1]?.cells[column] ?? '';
      const isSummary =
        cells.filter(Boolean).length > 2 &&
        readNumberCell(below) !== undefined &&
        !cells.some(readNumberCell);
      const figure = label && (isSummary ? below : figureAfter(cells, label));
      // A plain "Balance" up here may be that of the day of the download.
      if (label === undefined || figure === undefined || label.kind === 'balance') return [];
      return [
        {
          line: isSummary ? (titles[at + 1]?.line ?? line) : line,
          cells: [],
          kind: label.kind,
          label,
          figure,
          date: '',
          isTitle: true,
        },
      ];
    });
    return figures;
  });
}
