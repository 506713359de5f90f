/** Divides a file into its tables, each with its titles and header. */
import {
  firstLineOf,
  headerDepthMax,
  isBlank,
  looksLikeMovement,
  readDateCell,
  readNumberCell,
  splitTable,
} from '@counterfoil/journal';
import { InputError } from '@counterfoil/text';
import { columnsMax } from '../statement';
import { labelIn } from './labels';
import { Table, type Row } from './table';
import { Heading } from './words';

export interface Layout {
  separator: string;
  tables: Table[];
  /** How many rows stand above the first one of data: `skip` in a rules file. */
  skip: number;
  repeatedHeaders: Row[];
}

const tablesMax = 100;

const filled = (row: Row | undefined): number => row?.cells.filter(Boolean).length ?? 0;
const isMovement = (row: Row | undefined): boolean => row !== undefined && looksLikeMovement(row.cells);
const isSame = (left: Row, right: Row | undefined): boolean =>
  filled(left) === filled(right) && left.cells.every((cell, at) => cell === (right?.cells[at] ?? ''));

function isWords({ cells }: Row): boolean {
  const isFigure = (cell: string): unknown =>
    /^\d+[-./]\d+[-./]\d/.test(cell) ||
    (/\d/.test(cell) && (readDateCell(cell) ?? (/[-.,]/.test(cell) ? readNumberCell(cell) : undefined)));
  return !cells.some(isFigure) && cells.filter((cell) => /\p{L}/u.test(cell)).length >= 2;
}

function namesColumns({ cells }: Row): boolean {
  const headings = cells
    .slice(0, columnsMax)
    .flatMap((cell) => (cell !== '' && cell.length < 80 ? new Heading(cell) : []));
  return headings.some(({ namesDate }) => namesDate) && headings.some(({ namesAmount }) => namesAmount);
}

/** It has a word above a date of the row below, and one above a number. */
function standsOver({ cells }: Row, below: Row | undefined): boolean {
  const isOver = (read: (cell: string) => unknown): boolean =>
    below?.cells.some((cell, at) => /\p{L}/u.test(cells[at] ?? '') && read(cell)) === true;
  return isOver(readDateCell) && isOver((cell) => readNumberCell(cell) && !readDateCell(cell));
}

export function layoutOf(text: string, path: string): Layout {
  const { separator, rows: split } = splitTable(text, path);
  const all = split.map((row) => ({
    line: firstLineOf(row),
    cells: row.cells.map((cell) => cell.trim().replace(/^="(.*)"$/, '$1')),
  }));
  const repeatedHeaders: Row[] = [];
  const parts = partsOf(
    all.filter(({ cells }) => !isBlank(cells)),
    repeatedHeaders,
  );
  if (parts.length === 0) throw new InputError('no row has a date and an amount, so this is not a statement');
  const [{ header, rows: [first] = [] } = {}] = parts;
  const skip =
    header === undefined ? all.indexOf(first as Row) : all.findIndex(({ line }) => line === header.line) + 1;
  return {
    separator,
    skip,
    repeatedHeaders,
    tables: merged(parts, repeatedHeaders).map(
      ({ header, titles, rows, partial }) => new Table(header, titles, rows, partial),
    ),
  };
}

interface Part {
  header?: Row;
  titles: Row[];
  rows: Row[];
  partial?: number[];
}

function partsOf(rows: Row[], repeatedHeaders: Row[]): Part[] {
  let part: Part = { titles: [], rows: [] };
  const parts = [part];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as Row;
    const isRepeated = isSame(row, part.header);
    const found = isRepeated
      ? { header: row, height: 1 }
      : headerAt(rows, at, part.header === undefined && at < headerDepthMax);
    if (found === undefined) part.rows.push(row);
    else if (isRepeated && !startsAnotherAccount(part)) repeatedHeaders.push(row);
    else {
      at += found.height - 1;
      part = { header: found.header, titles: part.rows.splice(endOfRows(part)), rows: [] };
      if (parts.push(part) > tablesMax + 1)
        throw new InputError(`a file may have at most ${tablesMax} tables`);
    }
  }
  return withoutSummaries(parts);
}

/** The first header may also be known by its names alone, or by standing above the first movement. */
function headerAt(rows: Row[], at: number, isFirst: boolean): { header: Row; height: number } | undefined {
  const [row, next, third, fourth] = rows.slice(at, at + 4) as [Row, ...(Row | undefined)[]];
  if (!isWords(row) || (!isFirst && filled(row) < 3)) return undefined;
  const isOverData = [next, third, fourth].some((below) => standsOver(row, below));
  if ((isFirst || isOverData) && namesColumns(row)) {
    // A second line may divide a column, as Amount into Debit and Credit.
    const divides =
      next &&
      isWords(next) &&
      !namesColumns(next) &&
      next.cells.filter((cell) => new Heading(cell).side).length === 2;
    if (!divides) return { header: row, height: 1 };
    const cells = Array.from(
      { length: Math.max(row.cells.length, next.cells.length) },
      (_, column) => next.cells[column] || (row.cells[column] ?? ''),
    );
    return { header: { line: next.line, cells }, height: 2 };
  }
  // Rows without a date, such as an opening balance, may come between.
  const below = [next, third, fourth].find(
    (each) => each === undefined || isMovement(each) || (isWords(each) && filled(each) >= filled(row)),
  );
  const isWide = isMovement(below) && filled(row) >= filled(below) - (isFirst ? 1 : 0);
  return isWide && standsOver(row, below) ? { header: row, height: 1 } : undefined;
}

/** After a table's last movement come its totals and balances. What follows them is the next table's title. */
function endOfRows({ rows }: Part): number {
  let end =
    rows.findLastIndex((row) => isMovement(row) && labelIn(row.cells) === undefined && filled(row) > 2) + 1;
  const hasOpening = rows.slice(0, end).some(({ cells }) => labelIn(cells)?.kind === 'opening');
  for (; end > 0 && end < rows.length; end++) {
    const kind = labelIn(rows[end]?.cells ?? [])?.kind;
    const isSetApart = (rows[end]?.line ?? 0) > (rows[end - 1]?.line ?? 0) + 1;
    if (
      kind === 'opening'
        ? hasOpening || isSetApart || end === rows.length - 1
        : kind === undefined && !rows[end]?.cells.some(readNumberCell)
    )
      break;
    if (kind === undefined && (isSetApart || /\d{6}/.test(rows[end]?.cells.join() ?? ''))) break;
  }
  return end;
}

/** A header that is repeated starts a page, unless a title with another account number stands above it. */
function startsAnotherAccount(part: Part): boolean {
  const numbersIn = (rows: Row[]): string[] =>
    rows.flatMap(
      ({ cells }) =>
        cells
          .join()
          .replaceAll(' ', '')
          .match(/\d{7,}/g) ?? [],
    );
  const known = numbersIn(part.titles);
  const last = part.rows.slice(-10);
  const titles = known.length === 0 ? [] : last.slice(endOfRows({ titles: [], rows: last }));
  return numbersIn(titles).some((number) => !known.includes(number));
}

/** What stands above or between the tables of movements, such as a summary of the account, counts as titles. */
function withoutSummaries(parts: Part[]): Part[] {
  const [top, ...headed] = parts as [Part, ...Part[]];
  const start = top.rows.findIndex((row) => isMovement(row) && labelIn(row.cells)?.kind !== 'total');
  if (headed.length === 0) return start < 0 ? [] : [headless(top, start)];
  const movementsIn = ({ rows }: Part): Row[] =>
    rows.filter((row) => isMovement(row) && labelIn(row.cells) === undefined);
  const isSummary = (part: Part, next: Part): boolean => {
    if (part.header === undefined)
      return movementsIn(part).filter((row) => filled(row) >= filled(next.rows[0])).length < 3;
    if (part.rows.length > 3 && part.rows.some(isMovement)) return false;
    const headings = part.header.cells.map((cell) => new Heading(cell));
    const hasTexts = headings.some((heading) => heading.is('description', 'name'));
    const isNarrower =
      filled(part.header) < filled(next.header) || headings.some((heading) => heading.is('opening'));
    return (
      !part.rows.some(isMovement) ||
      (!hasTexts && (isNarrower || !namesColumns(part.header)) && part.rows.length < 3)
    );
  };
  const tables: Part[] = [];
  for (const [at, part] of parts.entries()) {
    const next = parts[at + 1];
    const own = [...part.titles, ...(part.header ? [part.header] : []), ...part.rows];
    const before = tables.at(-1);
    if (next !== undefined && isSummary(part, next)) next.titles = [...own, ...next.titles];
    else if (before !== undefined && !part.rows.some(isMovement)) before.rows = [...before.rows, ...own];
    else tables.push(part.header === undefined ? headless(part, start) : part);
  }
  return tables;
}

/** Its rows start with the first that is as wide as most. */
function headless({ rows }: Part, firstMovement: number): Part {
  const usual = filled(rows[Math.floor((firstMovement + rows.length) / 2)]);
  const isTitle = (row: Row): boolean =>
    !isMovement(row) || (filled(row) < usual - 1 && row.cells.length < usual);
  const start = Math.max(
    rows.findIndex((row) => !isTitle(row)),
    firstMovement,
  );
  return { titles: rows.slice(0, start), rows: rows.slice(start) };
}

/** A table goes on under a header with more or fewer of the same columns, and is judged as a whole. */
function merged(parts: Part[], repeatedHeaders: Row[]): Part[] {
  const whole: Part[] = [];
  for (const part of parts) {
    const before = whole.at(-1);
    const [narrow = [], wide = []] = [before?.header?.cells, part.header?.cells].sort(
      (a = [], b = []) => a.length - b.length,
    );
    const isPlain = [narrow, wide].every((names) => names.length > 0 && new Set(names).size === names.length);
    if (
      !before?.header ||
      !part.header ||
      part.titles.length > 0 ||
      !isPlain ||
      !narrow.every((name) => wide.includes(name))
    ) {
      whole.push(part);
      continue;
    }
    const widened = ({ header, rows }: Part): Row[] => {
      const names = header?.cells ?? [];
      const places = wide.map((name) => names.indexOf(name));
      if (names === wide) return rows;
      return rows.map(({ line, cells }) => ({
        line,
        cells: [...places.map((place) => cells[place] ?? ''), ...cells.slice(names.length)],
      }));
    };
    const partialNames = (before.partial ?? []).map((column) => before.header?.cells[column]);
    repeatedHeaders.push(part.header);
    whole[whole.length - 1] = {
      header: { line: before.header.line, cells: wide },
      titles: before.titles,
      rows: widened(before).concat(widened(part)),
      partial: wide.flatMap((name, column) =>
        narrow.includes(name) && !partialNames.includes(name) ? [] : column,
      ),
    };
  }
  return whole;
}
