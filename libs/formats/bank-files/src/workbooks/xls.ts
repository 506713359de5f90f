/** The binary workbooks of Excel 2003 and before. Error cells stay visible, as in xlsx. */
import { InputError } from '@counterfoil/text';
import type * as SheetJs from '@e965/xlsx';
import { streamNamed } from './compound-file';
import { checkSheetCount, isDateFormat, numberText, SheetWriter, type Sheet } from './sheet';

/** The library holds a whole workbook as objects, which take many times its size. */
const xlsBytesMax = 8 * 2 ** 20;
const [beginning, end, sheetName, lastRecordType] = [0x0809, 0x000a, 0x0085, 0x10ff];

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

/** The library reads what there is of a workbook that was cut short, and passes over records that it does not know. */
function wholeRecords(stream: Buffer): Buffer {
  let [at, depth, sheets, parts] = [0, 0, 0, 0];
  // Each part runs from a beginning to an end: first that of the workbook, then one for each sheet.
  do {
    const type = stream.readUInt16LE(at);
    const begins = (type & 0xff) === (beginning & 0xff) && type <= beginning;
    if (type > lastRecordType || (depth === 0 && !begins)) throw new RangeError('A record is out of place');
    depth += begins ? 1 : type === end ? -1 : 0;
    parts += depth === 0 ? 1 : 0;
    sheets += type === sheetName && parts === 0 ? 1 : 0;
    at += 4 + stream.readUInt16LE(at + 2);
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
