/** One table of a file that has no rules, with the reading that was chosen for it and the lines that this gives. */
import type { IsoDate } from '@counterfoil/calendar';
import { readDateCell, type DateOrder, type DecimalMark } from '@counterfoil/journal';
import { negate } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import { described, plainText, type BankOptions } from '../statement';
import { columnsOf } from './amount-columns';
import type { Entry, Trial } from './balances';
import { textColumns, type Columns, type TextColumns } from './columns';
import { readWithMark } from './decimal-mark';
import type { Figures } from './figures';
import type { SortedRow, SortedTable } from './rows';
import { isTurned } from './signs';
import type { TableLine } from './statements';
import type { Table } from './table';
import { withUnlabelledBalances } from './unlabelled-balances';

export class Section {
  readonly table: Table;
  readonly columns: Columns;
  readonly figures: Figures;
  readonly trial: Trial;
  readonly texts: TextColumns;
  /** Unless no number depends on it. */
  readonly mark: DecimalMark | undefined;
  readonly isTurned: boolean;
  readonly lines: TableLine[];
  /** The rows that are lines only because they moved the balance. */
  readonly counted: Set<SortedRow>;
  readonly warnings: string[];
  private readonly account: string | undefined;

  constructor(
    sorted: SortedTable,
    order: DateOrder,
    options: BankOptions,
    markElsewhere: DecimalMark | undefined,
  ) {
    const { table, columns, choices, rows } = sorted;
    [this.table, this.columns] = [table, columns];
    this.account = table.values(columns.account ?? -1)[0];
    putDates(rows, order, table, columns);
    const read = readWithMark(sorted, options.decimalMark, markElsewhere);
    [this.figures, this.trial, this.mark, this.warnings] = [
      read.figures,
      read.trial,
      read.mark,
      read.warnings,
    ];
    const { reading, form, currency } = this.trial;
    const taken = [
      columns.date,
      columns.id,
      columns.status,
      columns.account,
      form.column,
      form.account,
      currency.column,
    ];
    this.texts = textColumns(
      table,
      [...taken, ...columnsOf(reading.source), ...reading.fees, reading.direction.column],
      choices.description,
      this.figures.movements.length,
    );
    this.isTurned = isTurned(this.figures, this.trial, choices, this.warnings);
    this.counted = new Set(this.trial.runs.flatMap((run) => [...run.counted].map(({ row }) => row)));
    const entries = this.trial.runs.flatMap(({ ordered }) =>
      ordered.filter(({ isDoubtful, row }) => !isDoubtful || this.counted.has(row)),
    );
    const lines = entries.sort((a, b) => a.row.line - b.row.line).map((entry) => this.line(entry));
    this.lines = withUnlabelledBalances(lines, this.warnings);
  }

  overflowOf({ cells }: SortedRow): string[] {
    return cells.slice(this.table.columns.length).filter(Boolean);
  }

  descriptionOf(row: SortedRow): string {
    const textsIn = (columns: number[]): (string | undefined)[] =>
      columns.map((column) => row.cells[column]).filter((cell) => cell !== '/');
    return (
      described([...textsIn(this.texts.description), ...this.overflowOf(row)]) ||
      described(textsIn(this.texts.spare))
    );
  }

  private line({ row, date, amount, balance, currency, account, anchor, isBalanceOnly }: Entry): TableLine {
    const text = (column?: number): string | undefined =>
      column === undefined ? undefined : plainText(row.cells[column] ?? '') || undefined;
    return {
      line: row.line,
      date,
      currency,
      anchor,
      isBalanceOnly,
      account: account ? plainText(account) : this.account,
      amount: this.isTurned ? negate(amount) : amount,
      balance: balance && this.isTurned ? negate(balance) : balance,
      description: this.descriptionOf(row),
      id: text(this.columns.id),
      name: text(this.texts.name),
    };
  }
}

/** A row without a date gets that of the row above, or else of the first row that has one. */
function putDates(rows: SortedRow[], order: DateOrder, table: Table, columns: Columns): void {
  const known = new Map<string, IsoDate | undefined>();
  let last: IsoDate = '';
  for (const row of rows) {
    const text = row.dateText;
    if (text !== undefined && !known.has(text)) known.set(text, readDateCell(text, true)?.[order]);
    const date = text === undefined ? undefined : known.get(text);
    if (date === undefined && row.kind === 'movement')
      throw new InputError(
        `line ${row.line}: ${quoted(text ?? '')} in ${table.label(columns.date)} is not a date`,
      );
    row.date = last = date ?? last;
  }
  const first = rows.find(({ date }) => date !== '')?.date ?? '';
  for (const row of rows) row.date ||= first;
}
