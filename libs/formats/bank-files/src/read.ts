import { isXls, isZip, kindOfText, refuseUnreadable, unzip } from '@counterfoil/files';
import { looksLikeTable } from '@counterfoil/journal';
import { minorPlaces, withPlaces } from '@counterfoil/money';
import { asText, compareText, InputError, quoted } from '@counterfoil/text';
import { readBai2 } from './bai2/bai2';
import { readCamt } from './camt/camt';
import { Doubt } from './doubt';
import { readMt940 } from './mt940/mt940';
import { readOfx } from './ofx/ofx';
import { readQif } from './qif/qif';
import { balanceMismatch } from './stated-totals';
import {
  bankFileBytesMax,
  checkLineCount,
  negated,
  withAmounts,
  type BankFile,
  type BankSource,
} from './statement';
import { inCodePageOfHeader } from './tables/code-page';
import { readTable } from './tables/read-table';
import { readHtmlTables, readXmlSpreadsheet } from './workbooks/markup';
import type { Sheet } from './workbooks/sheet';
import { readXls } from './workbooks/xls';
import { isWorkbook, readXlsx } from './workbooks/xlsx';

const warningsMax = 50;

/** Reads OFX, QFX, camt (also several in a zip file), MT940, BAI2, QIF, CSV, xlsx or xls. */
export function readBankFile(input: Uint8Array | string, source: BankSource): BankFile {
  if (input.length > bankFileBytesMax)
    throw new InputError(`a bank file may have at most ${bankFileBytesMax} bytes`);
  const file = typeof input === 'string' ? readText(asText(input), source) : readBytes(input, source);
  checkLineCount(file.statements.reduce((count, { lines }) => count + lines.length, 0));
  // Every amount gets the decimals of its currency, and no zeros beyond them.
  const statements = file.statements.map((statement) =>
    withAmounts(statement, (amount) => withPlaces(amount, minorPlaces(statement.currency ?? ''))),
  );
  const isBalanced = /^(camt|mt940|bai2)$/.test(file.format);
  const warnings = [...(isBalanced ? statements.flatMap(balanceMismatch) : []), ...file.warnings];
  const more = warnings.splice(warningsMax).length;
  return { ...file, statements, warnings: more > 0 ? [...warnings, `and ${more} more`] : warnings };
}

function readBytes(bytes: Uint8Array, source: BankSource): BankFile {
  refuseUnreadable(bytes);
  if (isXls(bytes)) return readWorkbook(readXls(bytes), source, 'xls');
  if (isZip(bytes)) return readArchive(bytes, source);
  const found = source.encoding === undefined ? inCodePageOfHeader(bytes) : undefined;
  if (found === undefined) return readText(asText(bytes, source.encoding), source);
  const file = readText(found.text, source);
  return { ...file, decisions: [`encoding ${found.encoding}`, ...file.decisions] };
}

const turnedIfAsked = (file: BankFile, { negate }: BankSource): BankFile =>
  negate ? { ...file, statements: file.statements.map(negated) } : file;

function readText(text: string, source: BankSource): BankFile {
  if (text.trim() === '') throw new InputError('the file is empty');
  const kind = kindOfText(text);
  if (kind === 'ofx') return readOfx(text, source);
  if (kind === 'camt') return turnedIfAsked(readCamt(text), source);
  if (kind === 'mt940') return turnedIfAsked(readMt940(text), source);
  if (kind === 'bai2') return turnedIfAsked(readBai2(text), source);
  if (kind === 'qif') return turnedIfAsked(readQif(text, source), source);
  if (kind === 'html-table') return readWorkbook(readHtmlTables(text), source, 'xls');
  if (kind === 'xml-spreadsheet') return readWorkbook(readXmlSpreadsheet(text), source, 'xls');
  if (kind === 'einvoice' || kind === 'xml')
    throw new InputError('this XML or HTML file is neither OFX nor camt, and holds no table');
  return readTable(text, source, 'csv');
}

function readArchive(bytes: Uint8Array, source: BankSource): BankFile {
  const others: string[] = [];
  const members = unzip(bytes, /^(?!__MACOSX).*\.(xml|rels)$/i, (name) => others.push(name));
  if (isWorkbook(members)) return readWorkbook(readXlsx(members), source, 'xlsx');
  const files = [...members]
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([name, member]) => {
      const text = asText(member, source.encoding);
      if (kindOfText(text) === 'camt') return readCamt(text);
      others.push(name);
      return [];
    });
  if (files.length === 0)
    throw new InputError('this is neither an xlsx workbook nor a zip file of camt statements');
  const leftOut = others
    .filter((name) => !/^__MACOSX|\/$/.test(name))
    .map((name) => `left out ${quoted(name)}, which is not a camt file`);
  const statements = files.flatMap((file) => file.statements);
  const warnings = [...leftOut, ...files.flatMap((file) => file.warnings)];
  return turnedIfAsked({ format: 'camt', statements, decisions: [], warnings }, source);
}

function readWorkbook(all: Sheet[], source: BankSource, format: 'xlsx' | 'xls'): BankFile {
  const sheets = all.filter(({ text }) => text.trim() !== '');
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
  const file = readTable(sheet.text, source, format);
  return { ...file, decisions: [`sheet ${quoted(sheet.name)}`, ...file.decisions] };
}
