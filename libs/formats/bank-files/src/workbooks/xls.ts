/** The binary workbooks of Excel 2003 and before. Error cells stay visible, as in xlsx. */
import { InputError } from '@counterfoil/text';
import type * as SheetJs from '@e965/xlsx';
import { streamNamed } from './compound-file';
import { checkSheetCount, isDateFormat, numberText, SheetWriter, type Sheet } from './sheet';

/** The library holds a whole workbook as objects, which take many times its size. */
const xlsBytesMax = 8 * 2 ** 20;
const [beginning, end, sheetName, lastRecordType] = [0x0809, 0x000a, 0x0085, 0x10ff];

const [continuation, inertRecord, formulaResultBytes] = [0x003c, 0x005e, 16];
const formulaRecords = [0x0006, 0x0206, 0x0406];
const neededRecords = new Set([
  ...[end, sheetName, ...formulaRecords],
  // The password, code page, calendar and shared texts.
  ...[0x002f, 0x0042, 0x0022, 0x00fc],
  // Formats and styles, which tell dates from numbers.
  ...[0x001e, 0x041e, 0x0043, 0x0243, 0x0443, 0x00e0, 0x0044],
  // Cells, and the text that a formula gave.
  ...[0x0002, 0x0003, 0x0004, 0x0005, 0x0203, 0x0204, 0x0205, 0x027e, 0x00bd, 0x00d6, 0x00fd, 0x0007, 0x0207],
  // A sheet's size.
  ...[0x0000, 0x0200],
]);

export function readXls(bytes: Uint8Array): Sheet[] {
  if (bytes.length > xlsBytesMax)
    throw new InputError(`an xls workbook may have at most ${xlsBytesMax} bytes`);
  const { SheetNames: names, Sheets: sheets, Workbook: properties } = parsed(bytes);
  checkSheetCount(names.length);
  const is1904 = Boolean(properties?.WBProps?.date1904);
  const writer = new SheetWriter();
  return names.flatMap((name, at) => {
    if (properties?.Sheets?.[at]?.Hidden) return [];
    const rows = (sheets[name]?.['!data'] ?? []) as (SheetJs.CellObject | undefined)[][];
    rows.forEach((cells, row) =>
      cells.forEach((cell, column) => writer.set(row, column, textOf(cell, is1904))),
    );
    return writer.finish(name);
  });
}

function parsed(bytes: Uint8Array): SheetJs.WorkBook {
  // Loaded on first use, because it takes longer than reading any other statement.
  const { read } = require('@e965/xlsx') as typeof SheetJs; // eslint-disable-line @typescript-eslint/no-require-imports
  try {
    const file = Buffer.from(bytes);
    const isBare = file[0] === (beginning & 0xff);
    if (!isBare && streamNamed(file, /^EncryptedPackage$/)) throw new Error('It is encrypted');
    const records = isBare ? file : (streamNamed(file, /^Workbook$/i) ?? streamNamed(file, /^Book$/i));
    const options = { dense: true, cellNF: true, cellText: false, cellFormula: false, cellHTML: false };
    return read(wholeRecords(records ?? Buffer.alloc(0)), { type: 'buffer', ...options });
  } catch (error) {
    throw new InputError(
      /password|encrypt/i.test(String(error))
        ? 'this workbook has a password; save it without one'
        : 'the file starts as an xls workbook, but is damaged, cut short or another kind of document',
    );
  }
}

/** The library would read what there is of a workbook that was cut short. It is shown only the records that bear on values. */
function wholeRecords(stream: Buffer): Buffer {
  let [at, depth, sheets, parts, isNeeded] = [0, 0, 0, 0, false];
  // Each part runs from a beginning to an end: first that of the workbook, then one for each sheet.
  do {
    const type = stream.readUInt16LE(at);
    const begins = (type & 0xff) === (beginning & 0xff) && type <= beginning;
    if (type > lastRecordType || (depth === 0 && !begins)) throw new RangeError('A record is out of place');
    depth += begins ? 1 : type === end ? -1 : 0;
    parts += depth === 0 ? 1 : 0;
    sheets += type === sheetName && parts === 0 ? 1 : 0;
    const next = at + 4 + stream.readUInt16LE(at + 2);
    isNeeded = type === continuation ? isNeeded : begins || neededRecords.has(type);
    // Its parser of formulas can loop without end. Records keep their places, because sheets are found by those.
    if (!isNeeded) stream.writeUInt16LE(inertRecord, at);
    else if (formulaRecords.includes(type)) stream.subarray(at + 4 + formulaResultBytes, next).fill(0);
    at = next;
  } while (depth > 0 || parts <= sheets);
  return stream.subarray(0, at);
}

function textOf(cell: SheetJs.CellObject | undefined, is1904: boolean): string {
  if (cell?.t === 'e') return '#ERROR';
  if (cell?.v === undefined) return '';
  if (cell.t === 'b') return cell.v ? 'TRUE' : 'FALSE';
  return cell.t === 'n'
    ? numberText(String(cell.v), { isDate: isDateFormat(String(cell.z ?? '')), is1904 })
    : String(cell.v);
}
