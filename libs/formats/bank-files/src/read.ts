import { isZip, kindOfText, refuseUnreadable, unzip } from '@counterfoil/files';
import { looksLikeTable } from '@counterfoil/journal';
import {
  add,
  compare,
  isNegative,
  minorPlaces,
  negate,
  Sum,
  withPlaces,
  type Quantity,
} from '@counterfoil/money';
import { asText, compareText, InputError, quoted } from '@counterfoil/text';
import { readCamt } from './camt';
import { Doubt } from './doubt';
import { readOfx } from './ofx';
import { withStatedBalances } from './stated-balance';
import {
  bankFileBytesMax,
  checkLineCount,
  tableCellsMax,
  type BankFile,
  type BankLine,
  type BankOptions,
  type BankStatement,
} from './statement';
import { Table } from './table';
import { decisionsOf, rulesOf } from './table-decisions';
import { TableReader } from './table-reader';
import { statementsOf } from './table-statements';
import { readWithRules, type RulesFiles } from './table-with-rules';
import { isWorkbook, readSheets } from './workbook';

export interface BankSource extends BankOptions {
  /** For messages. The format is told by the content. */
  name: string;
  rules?: RulesFiles;
}

const warningsMax = 50;

/** Reads OFX, QFX, camt (also several in a zip file), CSV or xlsx. */
export function readBankFile(input: Uint8Array | string, source: BankSource): BankFile {
  if (input.length > bankFileBytesMax)
    throw new InputError(`a bank file may have at most ${bankFileBytesMax} bytes`);
  if (typeof input !== 'string') refuseUnreadable(input);
  const file =
    typeof input !== 'string' && isZip(input)
      ? readArchive(input, source)
      : readText(asText(input, source.encoding), source);
  checkLineCount(file.statements.reduce((count, { lines }) => count + lines.length, 0));
  const statements = file.statements.map((statement) => finished(statement, source.negate === true));
  const warnings = [...file.warnings, ...(file.format === 'camt' ? statements.flatMap(mismatchIn) : [])];
  const more = warnings.splice(warningsMax).length;
  return { ...file, statements, warnings: more > 0 ? [...warnings, `and ${more} more`] : warnings };
}

function readText(text: string, source: BankSource): BankFile {
  if (text.trim() === '') throw new InputError('the file is empty');
  const kind = kindOfText(text);
  if (kind === 'ofx') return readOfx(text, source);
  if (kind === 'camt') return readCamt(text);
  if (kind === 'einvoice' || kind === 'xml')
    throw new InputError('this XML or HTML file is neither OFX nor camt');
  return readTable(text, source, 'csv');
}

function readArchive(bytes: Uint8Array, source: BankSource): BankFile {
  const members = unzip(bytes, /^(?!__MACOSX).*\.(xml|rels)$/i);
  if (!isWorkbook(members)) {
    const texts = [...members]
      .sort(([a], [b]) => compareText(a, b))
      .map(([, member]) => asText(member, source.encoding));
    const files = texts.filter((text) => kindOfText(text) === 'camt').map(readCamt);
    if (files.length === 0)
      throw new InputError('this is neither an xlsx workbook nor a zip file of camt statements');
    const [statements, warnings] = [
      files.flatMap((file) => file.statements),
      files.flatMap((file) => file.warnings),
    ];
    return { format: 'camt', statements, decisions: [], warnings };
  }
  const sheets = readSheets(members).filter(({ text }) => text.trim() !== '');
  const tables = sheets.filter(({ text }) => looksLikeTable(text));
  const [sheet, other] =
    source.sheet === undefined
      ? tables.length > 0
        ? tables
        : sheets.slice(0, 1)
      : sheets.filter(({ name }) => name.toLowerCase() === source.sheet?.toLowerCase());
  if (sheets.length === 0) throw new InputError('the workbook is empty');
  if (sheet === undefined || other !== undefined) {
    const names = (sheet === undefined ? sheets : tables).map(({ name }) => name);
    const cause =
      sheet === undefined
        ? `there is no sheet ${quoted(source.sheet ?? '')}`
        : 'several sheets hold movements';
    throw new Doubt(`${cause}; give --sheet with one of ${names.map(quoted).join(', ')}`, 'sheet', names);
  }
  const file = readTable(sheet.text, source, 'xlsx');
  return { ...file, decisions: [`sheet ${quoted(sheet.name)}`, ...file.decisions] };
}

function readTable(text: string, source: BankSource, format: 'csv' | 'xlsx'): BankFile {
  checkTableSize(text);
  if (source.rules !== undefined) {
    if ((source.dateOrder ?? source.decimalMark ?? source.columns) !== undefined)
      throw new InputError(
        'a table with rules follows them; put the date format, decimal mark and columns there',
      );
    const warnings: string[] = [];
    return {
      format,
      statements: readWithRules(text, source.name, source.rules, warnings),
      decisions: [],
      warnings,
    };
  }
  const reader = new TableReader(new Table(text, source.name), source);
  const { table, columns, lines, warnings } = reader;
  const account = columns.account === undefined ? undefined : table.values(columns.account)[0];
  const statements = statementsOf(withStatedBalances(lines, table), warnings).map((statement) => ({
    account,
    ...statement,
  }));
  const isUnproven = columns.amount !== undefined && (columns.direction ?? columns.balance) === undefined;
  if (isUnproven && !source.negate) warnings.push(...doubtsAboutSigns(lines));
  const separator = format === 'csv' ? [`separator ${quoted(table.separator)}`] : [];
  const rules = rulesOf(reader, source.negate);
  return { format, statements, decisions: [...separator, ...decisionsOf(reader)], warnings, rules };
}

function doubtsAboutSigns(lines: BankLine[]): string[] {
  const negative = lines.filter(({ amount }) => isNegative(amount));
  if (negative.length === 0)
    return lines.length > 0
      ? ['no amount is negative, so all are read as money in; --negate reads them as money out']
      : [];
  const isLikeCard =
    negative.length * 2 <= lines.length &&
    negative.some(({ description }) => /thank you|autopay|payment received|^payment$/i.test(description));
  return isLikeCard ? ['this looks like a card whose charges are positive; if so, give --negate'] : [];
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

/** Gives every amount the decimals of its currency, and no zeros beyond them. */
function finished(statement: BankStatement, isNegated: boolean): BankStatement {
  const places = minorPlaces(statement.currency ?? '');
  const money = (quantity: Quantity): Quantity => withPlaces(isNegated ? negate(quantity) : quantity, places);
  const { openingBalance, closingBalance, lines } = statement;
  return {
    ...statement,
    openingBalance: openingBalance && money(openingBalance),
    closingBalance: closingBalance && money(closingBalance),
    lines: lines.map((line) => ({
      ...line,
      amount: money(line.amount),
      parts: line.parts?.map(({ account, amount }) => ({ account, amount: money(amount) })),
    })),
  };
}

export function totalOf({ lines }: Pick<BankStatement, 'lines'>): Quantity {
  return withPlaces(lines.reduce((sum, { amount }) => sum.add(amount), new Sum()).quantity, 2);
}

function mismatchIn(statement: BankStatement): string[] {
  const { openingBalance, closingBalance } = statement;
  if (openingBalance === undefined || closingBalance === undefined) return [];
  const expected = add(openingBalance, totalOf(statement));
  if (compare(expected, closingBalance) === 0) return [];
  return [
    `the opening balance and the lines come to ${expected}, but the closing balance is ${closingBalance}`,
  ];
}
