/** The binary workbooks of Excel 2003 and before. Error cells stay visible, as in xlsx. */
import { InputError } from '@counterfoil/text';
import type * as SheetJs from '@e965/xlsx';
import { checkSheetCount, isDateFormat, numberText, SheetWriter, type Sheet } from './sheet';

/** The library holds a whole workbook as objects, which take many times its size. */
const xlsBytesMax = 16 * 2 ** 20;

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
    const options = {
      dense: true,
      cellNF: true,
      cellText: false,
      cellFormula: false,
      cellHTML: false,
      WTF: false,
    };
    return read(Buffer.from(bytes), { type: 'buffer', ...options });
  } catch (error) {
    throw new InputError(
      /password|encrypt/i.test(String(error))
        ? 'this workbook has a password; save it without one'
        : 'the file starts as an xls workbook, but is damaged, cut short or another kind of document',
    );
  }
}

function textOf(cell: SheetJs.CellObject | undefined, is1904: boolean): string {
  if (cell?.t === 'e') return '#ERROR';
  if (cell?.v === undefined) return '';
  if (cell.t === 'b') return cell.v ? 'TRUE' : 'FALSE';
  return cell.t === 'n'
    ? numberText(String(cell.v), { isDate: isDateFormat(String(cell.z ?? '')), is1904 })
    : String(cell.v);
}
