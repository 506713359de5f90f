import type { IsoDate } from '@counterfoil/calendar';
import type { DateOrder, DecimalMark } from '@counterfoil/journal';
import { negate, type Quantity } from '@counterfoil/money';
import { InputError, withPlainLineEnds } from '@counterfoil/text';

export interface BankLine {
  /** The bank's calendar date. */
  date: IsoDate;
  /** Money in is positive. */
  amount: Quantity;
  description: string;
  /** The bank's own, which need not be unique. */
  id?: string;
  /** The other side, if the file names it apart from the rest of the description. */
  name?: string;
  /** Where a rules file sends the amount. The parts add up to it. */
  parts?: { account: string; amount: Quantity }[];
}

export interface BankStatement {
  /** The bank's number for it. */
  account?: string;
  /** The accounts of the book that a rules file names for it. */
  ledgerAccounts?: string[];
  currency?: string;
  isCard?: true;
  openingBalance?: Quantity;
  closingBalance?: Quantity;
  closingDate?: IsoDate;
  lines: BankLine[];
}

export interface BankFile {
  format: 'ofx' | 'camt' | 'mt940' | 'bai2' | 'qif' | 'csv' | 'xlsx' | 'xls';
  statements: BankStatement[];
  /** What was decided about a table without rules. */
  decisions: string[];
  /** What was left out or looks wrong. */
  warnings: string[];
  /** The decisions as a rules file. */
  rules?: string;
}

export const columnRoles = [
  'date',
  'description',
  'amount',
  'in',
  'out',
  'balance',
  'currency',
  'id',
  'direction',
  'fee',
] as const;
export type ColumnRole = (typeof columnRoles)[number];

/** What settles a doubt about a file. */
export interface BankOptions {
  encoding?: string;
  dateOrder?: DateOrder;
  decimalMark?: DecimalMark;
  /** Columns by header or number, from 1, or `none`. That of `direction` may end in `:` and the marks of money out. */
  columns?: Partial<Record<ColumnRole, string>>;
  /** A workbook's sheet, by name. */
  sheet?: string;
  /** The file shows money out as positive, as some card issuers do. False settles that it does not. */
  negate?: boolean;
}

/** A rules file and those that it includes, by path. The first is the one to follow. */
export type RulesFiles = ReadonlyMap<string, string>;

export interface BankSource extends BankOptions {
  /** For messages. The format is told by the content. */
  name: string;
  rules?: RulesFiles;
}

export const bankFileBytesMax = 128 * 2 ** 20;
const bankLinesMax = 200_000;
export const columnsMax = 500;
export const tableCellsMax = 20_000_000;
export const textLengthMax = 1_000;
/** Of MT940, BAI2 and QIF, where a movement takes several. */
const textLinesMax = 3_000_000;

export function checkLineCount(count: number): void {
  if (count > bankLinesMax) throw new InputError(`a bank file may have at most ${bankLinesMax} lines`);
}

/** The lines of a text with their numbers, less the control characters that transfers leave behind. */
export function* numberedLines(written: string): Iterable<{ line: number; text: string }> {
  const text = withPlainLineEnds(written).replace(/[\0-\x03\x1a]/g, ''); // eslint-disable-line no-control-regex
  for (let [line, start] = [1, 0]; start < text.length; line++) {
    if (line > textLinesMax)
      throw new InputError(`a bank file may have at most ${textLinesMax} lines of text`);
    const end = text.indexOf('\n', start) + 1 || text.length + 1;
    yield { line, text: text.slice(start, end - 1) };
    start = end;
  }
}

/** A file with movements is never taken for an empty statement. */
export function refuseIfEmpty(statements: BankStatement[], cause: string | undefined): void {
  if (cause !== undefined && statements.every(({ lines }) => lines.length === 0)) throw new InputError(cause);
}

export function withAmounts(statement: BankStatement, change: (amount: Quantity) => Quantity): BankStatement {
  const { openingBalance, closingBalance, lines } = statement;
  return {
    ...statement,
    openingBalance: openingBalance && change(openingBalance),
    closingBalance: closingBalance && change(closingBalance),
    lines: lines.map((line) => ({
      ...line,
      amount: change(line.amount),
      parts: line.parts?.map(({ account, amount }) => ({ account, amount: change(amount) })),
    })),
  };
}

export const negated = (statement: BankStatement): BankStatement => withAmounts(statement, negate);

/** One line of plain text, the same however it was saved. */
export function plainText(text: string): string {
  const visible = /^[ -~]*$/.test(text)
    ? text
    : text
        .replace(/\x1b\[[\d;]*m/g, '') // eslint-disable-line no-control-regex
        .replace(/\p{Cc}/gu, ' ')
        .normalize();
  return visible.replace(/\s+/g, ' ').trim().slice(0, textLengthMax).toWellFormed();
}

/** Joins texts, leaving out any that another contains. */
export function described(texts: (string | undefined)[]): string {
  let kept: string[] = [];
  for (const text of texts.map((each) => plainText(each ?? ''))) {
    const says = (whole: string, part: string): boolean =>
      whole.startsWith(part) || ` ${whole} `.includes(` ${part} `);
    if (text === '' || kept.some((other) => says(other, text))) continue;
    kept = [...kept.filter((other) => !says(text, other)), text];
  }
  return plainText(kept.join(' '));
}
