/** Accounts for each row of a table that is no line, and refuses one that should have been. */
import { looksLikeMovement, readNumberCell } from '@counterfoil/journal';
import { InputError, quoted } from '@counterfoil/text';
import { described } from '../statement';
import { columnsOf } from './amount-columns';
import { isProven } from './balances';
import { isStatus } from './columns';
import { isEmptyCell } from './figures';
import { isBalance, type SortedRow } from './rows';
import type { Section } from './section';
import { totalsAgreeing } from './totals';

export interface RowReport {
  /** The rows that state a total, and agree with the lines. */
  totals: SortedRow[];
  /** What looks wrong. */
  warnings: string[];
  /** The rows that are no line, with the reason. */
  leftOut: string[];
  /** The first of those that is dated and booked. */
  unread?: string;
}

export function reportOnRows(section: Section, file: Section[]): RowReport {
  const { figures, trial, counted } = section;
  const report: RowReport = {
    totals: [],
    warnings: doubtsAboutLines(section),
    leftOut: movementsInTitles(section),
  };
  const totals = totalsAgreeing(section, file);
  const balances = new Set(
    trial.runs.flatMap(({ ordered }) =>
      ordered.flatMap(({ row, isBalanceOnly }) => (isBalanceOnly ? row : [])),
    ),
  );
  for (const [at, row] of figures.rows.entries()) {
    const { kind } = row;
    const note = (list: string[], text: string): void => void list.push(`line ${row.line}: ${text}`);
    const leaveOut = (reason: string): void =>
      note(report.leftOut, `left out ${quoted(described(row.cells))}, ${reason}`);
    if (kind === 'movement') {
      checkCells(section, row, at);
      if (trial.amounts[at] !== undefined) continue;
      note(
        report.leftOut,
        `left out ${quoted(section.descriptionOf(row))}, ${whyWithoutAmount(section, row, at)}`,
      );
      report.unread ??= report.leftOut.at(-1);
    } else if (counted.has(row))
      note(
        report.warnings,
        `a row that ${kind === 'unbooked' ? 'is not booked' : 'has no date'} moved the balance, so it is a line, on ${row.date}`,
      );
    else if (kind === 'unbooked') note(report.leftOut, 'left out a row that is not booked');
    else if (totals.get(row)) report.totals.push(row);
    else if (kind === 'total' && totals.has(row))
      note(report.warnings, 'the lines do not add up to this total; rows may be missing');
    else if (kind === 'undated') {
      checkUndated(section, row, at);
      leaveOut('which has no date');
    } else if (!row.isTitle && !balances.has(row))
      leaveOut(`which is a ${isBalance(row) ? 'balance' : 'total'}`);
  }
  return report;
}

const hasFigure = ({ figures, trial }: Section, at: number): boolean =>
  columnsOf(trial.reading.source).some((column) => figures.in(column)[at] !== undefined);

function checkCells(section: Section, row: SortedRow, at: number): void {
  const { table, trial, texts, figures } = section;
  const { line, cells } = row;
  const amounts = columnsOf(trial.reading.source);
  if (section.overflowOf(row).length > 0 && !texts.description.includes(table.columns.length - 1))
    throw new InputError(
      `line ${line} has more fields than the header; a text or number in it may lack its quotation marks`,
    );
  if (amounts.every((column) => column >= cells.length))
    throw new InputError(`line ${line} ends before its amount; the file may be cut short`);
  for (const column of [...amounts, ...trial.reading.fees, trial.form.column])
    if (column !== undefined && figures.in(column)[at] === undefined && !isEmptyCell(cells[column]))
      throw new InputError(
        `line ${line}: ${quoted(cells[column] ?? '')} in ${table.label(column)} is not an amount`,
      );
}

/** A figure under a label, above or below all movements, is a summary. Any other is a movement that has lost its date. */
function checkUndated(section: Section, { line, cells }: SortedRow, at: number): void {
  const { table, columns, figures } = section;
  const date = cells[columns.date] ?? '';
  const isOutside = at < (figures.movements[0] ?? 0) || at > (figures.movements.at(-1) ?? Infinity);
  if (hasFigure(section, at) && !(isOutside && /^\D/.test(date) && !/\d\d/.test(date)))
    throw new InputError(`line ${line}: ${quoted(date)} in ${table.label(columns.date)} is not a date`);
}

function whyWithoutAmount(section: Section, { cells }: SortedRow, at: number): string {
  const { column } = section.trial.reading.direction;
  if (column === undefined || !hasFigure(section, at)) return 'which has no amount';
  return `since ${quoted(cells[column] ?? '')} in ${section.table.label(column)} says neither in nor out`;
}

function doubtsAboutLines({
  table,
  columns: { status },
  figures: { rows, movements },
  trial,
}: Section): string[] {
  if (isProven(trial)) return [];
  const last = rows[movements.at(-1) ?? -1];
  const warnings = rows
    .filter(
      (row) =>
        row.kind === 'movement' &&
        (row.label?.kind === 'balance' || (row === last && row.label !== undefined)),
    )
    .map(({ line, label }) => `line ${line}: this is read as a line, though it may be a ${label?.kind}`);
  if (status === undefined || !table.values(status).some(isStatus)) return warnings;
  const unknown = [...new Set(movements.map((at) => rows[at]?.cells[status] ?? ''))].filter(
    (cell) => cell !== '' && !isStatus(cell),
  );
  if (unknown.length === 0) return warnings;
  return [
    ...warnings,
    `the rows with ${unknown.slice(0, 5).map(quoted).join(' or ')} in ${table.label(status)} are taken to be booked`,
  ];
}

function movementsInTitles({ table, figures }: Section): string[] {
  const isAmount = (cell: string): boolean =>
    /[.,]\d\d\b|^-\d/.test(cell) && readNumberCell(cell) !== undefined;
  const stated = new Set(figures.rows.flatMap(({ line, isTitle }) => (isTitle ? line : [])));
  return table.titles
    .filter(({ line, cells }) => looksLikeMovement(cells) && cells.some(isAmount) && !stated.has(line))
    .map(
      ({ line, cells }) => `line ${line}: left out ${quoted(described(cells))}, which stands above the table`,
    );
}
