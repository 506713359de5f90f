/** Reads a file of rows and columns, by its rules or else by what it shows. */
import { markShownBy, readDateCell, readNumberCell } from '@counterfoil/journal';
import { InputError, quoted } from '@counterfoil/text';
import { dateOrderOf } from '../date-order';
import {
  checkLineCount,
  negated,
  refuseIfEmpty,
  tableCellsMax,
  type BankFile,
  type BankSource,
  type BankStatement,
} from '../statement';
import { choicesFor } from './choices';
import { findColumns } from './columns';
import { decisionsOf, onLines } from './decisions';
import { layoutOf } from './layout';
import { reportOnRows } from './left-out';
import { sortRows, type SortedTable } from './rows';
import { rulesOf } from './saved-rules';
import { Section } from './section';
import { breaksIn, statementsOf } from './statements';
import { unusedColumns } from './unused-columns';
import { readWithRules } from './with-rules';

export function readTable(text: string, source: BankSource, format: BankFile['format']): BankFile {
  checkTableSize(text);
  if (source.rules === undefined) return readWithoutRules(text, source, format);
  if ((source.dateOrder ?? source.decimalMark ?? source.columns) !== undefined)
    throw new InputError(
      'a table with rules follows them; put the date format, decimal mark and columns there',
    );
  const warnings: string[] = [];
  const statements = readWithRules(text, source, source.rules, warnings);
  return {
    format,
    statements: source.negate ? statements.map(negated) : statements,
    decisions: [],
    warnings,
  };
}

function readWithoutRules(text: string, source: BankSource, format: BankFile['format']): BankFile {
  const layout = layoutOf(text, source.name);
  const sorted = layout.tables.map((table): SortedTable => {
    const choices = choicesFor(table, layout.tables, source);
    const columns = findColumns(table, choices);
    return { table, choices, columns, rows: sortRows(table, columns) };
  });
  const order = source.dateOrder ?? dateOrderOf(datesIn(sorted), () => otherDatesIn(sorted));
  const cells =
    sorted.length > 1
      ? sorted.flatMap(({ table }) => table.columns.flatMap((column) => table.values(column)))
      : [];
  const mark = markShownBy(cells.map(readNumberCell));
  const sections = sorted.map((each) => new Section(each, order, source, mark));
  const reports = sections.map((section) => ({
    section,
    rows: reportOnRows(section, sections),
    unused: unusedColumns(section),
  }));
  const warnings = reports.flatMap(({ section, rows, unused }) => [
    ...section.warnings,
    ...rows.warnings,
    ...unused.warnings,
  ]);
  const statements = joined(sections, warnings);
  refuseIfEmpty(statements, reports.find(({ rows }) => rows.unread)?.rows.unread);
  return {
    format,
    statements,
    decisions: [
      ...(format === 'csv' ? [`separator ${quoted(layout.separator)}`] : []),
      ...reports.flatMap(({ section, rows, unused }) => [
        ...decisionsOf(section, order),
        ...onLines('total', rows.totals),
        ...unused.decisions,
      ]),
      ...onLines('further header', layout.repeatedHeaders),
    ],
    warnings: [...warnings, ...reports.flatMap(({ rows }) => rows.leftOut)],
    rules: rulesOf(layout, sections[0] as Section, order),
  };
}

function datesIn(tables: SortedTable[]): Map<string, number> {
  const dates = new Map<string, number>();
  for (const { rows } of tables)
    for (const { dateText, line } of rows)
      if (dateText !== undefined && !dates.has(dateText)) dates.set(dateText, line);
  return dates;
}

/** A description may quote a date in the other side's order, so in the rows only whole cells count. */
function otherDatesIn(tables: SortedTable[]): string[] {
  const found = (rows: { cells: string[] }[], pattern: RegExp): string[] =>
    rows
      .flatMap(({ cells }) => cells.flatMap((cell) => cell.match(pattern) ?? []))
      .filter((text) => readDateCell(text));
  return tables.flatMap(({ table }) => [
    ...found(table.titles, /\b\d\d?[-/]\d\d?[-/]\d{4}\b/g),
    ...found(table.rows, /^\d\d?[-/]\d\d?[-/]\d{4}\b|^\d\d?\/\d\d?\/\d\d\b/g),
  ]);
}

/** The tables of a file are parts of one statement, unless their balances say that each is its own. */
function joined(sections: Section[], warnings: string[]): BankStatement[] {
  const lines = sections.flatMap((section) => section.lines);
  const balanced = sections.filter((section) => section.lines.some(({ balance }) => balance !== undefined));
  const isEachItsOwn =
    balanced.length > 1 &&
    breaksIn(lines) > sections.reduce((count, section) => count + breaksIn(section.lines), 0);
  for (const { table, figures } of sections.slice(1)) {
    const isOfSameAccount =
      table.titles.length === 0 ||
      figures.rows.some(({ side, kind }) => side !== undefined || kind === 'unbooked');
    if (isEachItsOwn || !isOfSameAccount)
      warnings.push(
        `line ${table.header?.line}: another table starts here, and is read as ${isEachItsOwn ? 'a statement of its own' : 'more of the same account'}`,
      );
  }
  return isEachItsOwn
    ? sections.flatMap((section) => statementsOf(section.lines, warnings))
    : statementsOf(lines, warnings);
}

/** Before it is parsed, which takes many times its size. */
function checkTableSize(text: string): void {
  const countOf = (pattern: RegExp): number => {
    let count = 0;
    while (count <= tableCellsMax && pattern.test(text)) count++;
    return count;
  };
  checkLineCount(countOf(/[^\r\n](?:[\r\n]|$)/g));
  if (countOf(/[,;\t|]/g) > tableCellsMax)
    throw new InputError(`a table may have at most ${tableCellsMax} cells`);
}
