/** The cells of an xlsx workbook. Error cells stay visible, so that `#N/A` is never taken for an empty amount. */
import { readXml, type XmlElement, type XmlOptions } from '@counterfoil/files';
import { dateOfSerial } from '@counterfoil/journal';
import { decimalPlaces, shiftPoint, withPlaces } from '@counterfoil/money';
import { decodeText, InputError } from '@counterfoil/text';
import { bankFileBytesMax, tableCellsMax, textLengthMax } from './statement';

export interface Sheet {
  name: string;
  /** As CSV with ISO dates and decimal points, each row on the line of its number. */
  text: string;
}

const columnsMax = 500;
const rowsMax = 1_048_576;
const sheetsMax = 100;
const daysFrom1900To1904 = 1_462;
const lastSerial = 2_958_465;
/** What a spreadsheet keeps. Further digits are the noise of binary floats. */
const significantDigits = 15;

export const isWorkbook = (members: Map<string, Uint8Array>): boolean => members.has('xl/workbook.xml');

export function readSheets(members: Map<string, Uint8Array>): Sheet[] {
  const part = (path: string, take?: XmlOptions['take']): XmlElement | undefined => {
    const bytes = members.get(path);
    // Each is read once, however many sheets point to it.
    members.delete(path);
    return bytes && readXml(decodeText(bytes), { isKnown: () => true, take });
  };
  const workbook = part('xl/workbook.xml');
  const links = part('xl/_rels/workbook.xml.rels')?.all('Relationship') ?? [];
  const pathOf = (link: XmlElement | undefined): string =>
    (link?.attribute('Target') ?? '').replace(/^(\/xl\/)?/, 'xl/');
  const linked = (type: string): string =>
    pathOf(links.find((link) => link.attribute('Type')?.endsWith(type)));
  const strings: string[] = [];
  part(linked('/sharedStrings'), (element) => element.name === 'si' && strings.push(textOf(element)) > 0);
  const is1904 = /^(1|true)$/.test(workbook?.all('workbookPr')[0]?.attribute('date1904') ?? '');
  const cells = new CellReader(strings, dateStyles(part(linked('/styles'))), is1904 ? daysFrom1900To1904 : 0);
  const sheets = workbook?.all('sheets/sheet') ?? [];
  if (sheets.length > sheetsMax) throw new InputError(`a workbook may have at most ${sheetsMax} sheets`);
  return sheets
    .filter((sheet) => (sheet.attribute('state') ?? 'visible') === 'visible')
    .map((sheet) => {
      const rows: string[][] = [];
      const link = links.find((each) => each.attribute('Id') === sheet.attribute('id'));
      part(pathOf(link), (element) => {
        if (element.name !== 'row') return false;
        const number = Number(element.attribute('r') ?? rows.length + 1);
        if (!(number >= 1 && number <= rowsMax)) throw element.problem('has a number that no sheet can have');
        rows[number - 1] = cells.row(element);
        return true;
      });
      return { name: sheet.attribute('name') ?? '', text: asCsv(rows) };
    });
}

const textOf = (element: XmlElement): string =>
  [...element.all('t'), ...element.all('r/t')]
    .map(({ content }) => content)
    .join('')
    .replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

function dateStyles(styles: XmlElement | undefined): boolean[] {
  const codes = new Map(
    styles?.all('numFmts/numFmt').map((each) => [each.attribute('numFmtId'), each.attribute('formatCode')]),
  );
  return (styles?.all('cellXfs/xf') ?? []).map((style) => {
    const id = style.attribute('numFmtId') ?? '';
    const code = codes
      .get(id)
      ?.slice(0, textLengthMax)
      .replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
    return code === undefined
      ? /^(1[4-7]|22|2[7-9]|3[016]|5[0-8])$/.test(id)
      : /[dy]/i.test(code) && !/[#?]|0\.0/.test(code);
  });
}

class CellReader {
  /** Cells can repeat one shared text without limit. */
  private characters = 0;

  constructor(
    private readonly strings: string[],
    private readonly isDateStyle: boolean[],
    private readonly epochShift: number,
  ) {}

  row(row: XmlElement): string[] {
    const cells: string[] = [];
    let column = 0;
    for (const cell of row.all('c')) {
      const letters = /^[A-Z]+/.exec(cell.attribute('r') ?? '')?.[0];
      column = letters
        ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0)
        : column + 1;
      const value = this.value(cell);
      if (value === '') continue;
      if (column > columnsMax) throw new InputError(`a sheet may have at most ${columnsMax} columns`);
      if ((this.characters += value.length) > bankFileBytesMax)
        throw new InputError(`a workbook may hold at most ${bankFileBytesMax} characters`);
      cells[column - 1] = value;
    }
    return cells;
  }

  private value(cell: XmlElement): string {
    const [type = 'n', value] = [cell.attribute('t'), cell.text('v')];
    if (type === 'inlineStr') return cell.all('is').map(textOf).join('');
    if (value === undefined) return type === 'n' && cell.all('f').length > 0 ? '#NOT-CALCULATED' : '';
    if (type === 's') return this.strings[Number(value)] ?? '#REF!';
    if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    const number = Number(value);
    if (type !== 'n' || !Number.isFinite(number)) return value;
    if (this.isDateStyle[Number(cell.attribute('s') ?? 0)] && number >= 1 && number <= lastSerial)
      return dateOfSerial(number + this.epochShift + 1e-8);
    if (/^-?\d+(\.\d\d?)?$/.test(value)) return value;
    const [digits = '', exponent] = number.toExponential(significantDigits - 1).split('e');
    const quantity = Math.abs(number) < 1e-10 ? '0' : withPlaces(shiftPoint(digits, Number(exponent)), 0);
    // A fourth decimal keeps 1.234 from looking like a thousand.
    return decimalPlaces(quantity) === 3 ? `${quantity}0` : quantity;
  }
}

function asCsv(rows: string[][]): string {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  if (width * rows.filter((row) => row.length > 0).length > tableCellsMax)
    throw new InputError(`a sheet may have at most ${tableCellsMax} cells`);
  const cell = (text = ''): string => text && `"${text.replaceAll('"', '""').replace(/[\r\n]+/g, ' ')}"`;
  const line = (row: string[] | undefined): string =>
    row?.length ? Array.from({ length: width }, (_, column) => cell(row[column])).join(',') : '';
  return Array.from(rows, line).join('\n');
}
