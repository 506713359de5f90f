/** Works out which columns hold dates, statuses and texts: by their headers, and failing that by what is in them. */
import { readDateCell, readNumberCell } from '@counterfoil/journal';
import { Doubt } from '../doubt';
import type { Choices } from './choices';
import type { Table } from './table';
import { plain, says, sideOfMark } from './words';

export interface Columns {
  date: number;
  otherDates: number[];
  /** Those of the dates that stay empty until a row is booked. */
  bookingDates: number[];
  status?: number;
  id?: number;
  account?: number;
}

export interface TextColumns {
  name?: number;
  description: number[];
  /** For a row that has nothing in those. */
  spare: number[];
}

export const isText = (cell: string): boolean =>
  /\p{L}{2}/u.test(cell) && !(/\d/.test(cell) && (readDateCell(cell) ?? readNumberCell(cell)));

export function findColumns(table: Table, choices: Choices): Columns {
  const chosen = Object.values(choices).filter((column) => typeof column === 'number');
  const free = (columns: number[]): number[] => columns.filter((column) => !chosen.includes(column));
  const someDates = table.named('dateWord', 'settledDate').sort((a, b) => a - b);
  const isOther = (column: number): boolean => table.heading(column).is('otherDate');
  const named = [
    ...table.named('bookingDate', 'date'),
    ...someDates.filter((column) => !isOther(column)),
    ...someDates,
  ];
  const dates = free([
    ...new Set([
      ...named.filter(
        (column) => table.rows.length === 0 || table.mostly(column, (cell) => readDateCell(cell, true)),
      ),
      ...table.columns.filter((column) => table.mostly(column, (cell) => readDateCell(cell))),
    ]),
  ]);
  const whole = dates.filter((column) => !table.partial.includes(column));
  const date =
    choices.date ??
    whole[0] ??
    dates[0] ??
    (table.rows.some(({ cells }) => cells.some(readNumberCell)) ? undefined : named[0]);
  if (date === undefined) {
    const choices = table.columns.filter((column) =>
      table.mostly(column, (cell) => readDateCell(cell, true)),
    );
    const advice =
      choices.length > 0
        ? 'give --column date=COLUMN, by header or number'
        : 'write a rules file with their date-format';
    throw new Doubt(
      `no column holds dates that can be read; ${advice}`,
      'columns',
      choices.map((column) => `date=${table.nameOf(column)}`),
    );
  }
  const isCount = (column: number): boolean =>
    /^1,2(,3|$)|^0,1(,2|$)/.test(table.values(column).slice(0, 3).join());
  return {
    date,
    otherDates: dates.filter((column) => column !== date),
    bookingDates:
      choices.date === undefined
        ? table.named('bookingDate', 'settledDate').filter((column) => whole.includes(column))
        : [],
    status: statusColumn(table, free(table.columns)),
    id:
      choices.id ??
      (choices.none.includes('id') ? undefined : free(table.named('id')).find((column) => !isCount(column))),
    account: free(table.named('account')).find((column) => new Set(table.values(column)).size === 1),
  };
}

export const isStatus = (cell: string): boolean =>
  says(plain(cell), 'booked') || says(plain(cell), 'unbooked');

function statusColumn(table: Table, free: number[]): number | undefined {
  const named = table.named('status').filter((column) => free.includes(column));
  const holdsOnlyStatuses = (column: number): boolean =>
    table.values(column).length > 0 &&
    table.values(column).every(isStatus) &&
    !table.heading(column).is('description', 'name');
  return (
    named.find((column) => table.values(column).some(isStatus)) ?? free.find(holdsOnlyStatuses) ?? named[0]
  );
}

export function textColumns(
  table: Table,
  taken: (number | undefined)[],
  chosen: number | undefined,
  rowCount: number,
): TextColumns {
  if (chosen !== undefined) return { description: [chosen], spare: [] };
  const free = (columns: number[]): number[] => columns.filter((column) => !taken.includes(column));
  const names = free(table.named('name')).filter((column) => !table.heading(column).is('notName'));
  const texts = free(table.named('description')).filter(
    (column) => !table.mostly(column, (cell) => cell.length < 12 && sideOfMark(cell)),
  );
  const remarks = free(table.named('remark'));
  const others = free(table.columns).filter((column) => table.mostly(column, isText));
  // People add remarks of their own, and a line must still be known again.
  const isUsual = (column: number): boolean =>
    names.length > 0 || table.values(column).length * 2 > Math.min(rowCount, 500);
  const named = [...new Set([...names, ...(texts.length > 0 ? texts : remarks.filter(isUsual))])];
  const spare = others.filter((column) => !named.includes(column) && !remarks.includes(column));
  if (named.length === 0) return { description: spare.length > 0 ? spare : others, spare: [] };
  return { name: names.length === 1 ? names[0] : undefined, description: named, spare };
}
