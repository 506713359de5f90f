import type { IsoDate } from '@counterfoil/calendar';
import type { DateOrder, DecimalMark } from '@counterfoil/journal';
import type { Quantity } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';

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
  format: 'ofx' | 'camt' | 'csv' | 'xlsx';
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
] as const;
export type ColumnRole = (typeof columnRoles)[number];

/** What settles a doubt about a file. */
export interface BankOptions {
  encoding?: string;
  dateOrder?: DateOrder;
  decimalMark?: DecimalMark;
  /** Columns by header or number, from 1. */
  columns?: Partial<Record<ColumnRole, string>>;
  /** A workbook's sheet, by name. */
  sheet?: string;
  /** The file shows money out as positive, as some card issuers do. */
  negate?: boolean;
}

export const bankFileBytesMax = 128 * 2 ** 20;
const bankLinesMax = 200_000;
export const tableCellsMax = 20_000_000;
export const textLengthMax = 1_000;

export function checkLineCount(count: number): void {
  if (count > bankLinesMax) throw new InputError(`a bank file may have at most ${bankLinesMax} lines`);
}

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
