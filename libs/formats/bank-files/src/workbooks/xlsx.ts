/** The cells of an xlsx workbook. Error cells stay visible, so that `#N/A` is never taken for an empty amount. */
import { readXml, type XmlElement, type XmlOptions } from '@counterfoil/files';
import { decodeText } from '@counterfoil/text';
import { checkSheetCount, isDateFormat, numberText, rowsMax, SheetWriter, type Sheet } from './sheet';

export const isWorkbook = (members: Map<string, Uint8Array>): boolean => members.has('xl/workbook.xml');

export function readXlsx(members: Map<string, Uint8Array>): Sheet[] {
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
  const cells = new CellReader(strings, dateStyles(part(linked('/styles'))), is1904);
  const sheets = workbook?.all('sheets/sheet') ?? [];
  checkSheetCount(sheets.length);
  const writer = new SheetWriter();
  return sheets
    .filter((sheet) => (sheet.attribute('state') ?? 'visible') === 'visible')
    .map((sheet) => {
      let last = 0;
      const link = links.find((each) => each.attribute('Id') === sheet.attribute('id'));
      part(pathOf(link), (element) => {
        if (element.name !== 'row') return false;
        const number = Number(element.attribute('r') ?? last + 1);
        if (!(number >= 1 && number <= rowsMax)) throw element.problem('has a number that no sheet can have');
        last = Math.max(last, number);
        for (const [column, value] of cells.row(element)) writer.set(number - 1, column, value);
        return true;
      });
      return writer.finish(sheet.attribute('name') ?? '');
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
    const code = codes.get(id);
    return code === undefined ? /^(1[4-7]|22|2[7-9]|3[016]|5[0-8])$/.test(id) : isDateFormat(code);
  });
}

class CellReader {
  constructor(
    private readonly strings: string[],
    private readonly isDateStyle: boolean[],
    private readonly is1904: boolean,
  ) {}

  *row(row: XmlElement): Iterable<[column: number, value: string]> {
    let column = 0;
    for (const cell of row.all('c')) {
      const letters = /^[A-Z]+/.exec(cell.attribute('r') ?? '')?.[0];
      column = letters
        ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0)
        : column + 1;
      yield [column - 1, this.value(cell)];
    }
  }

  private value(cell: XmlElement): string {
    const [type = 'n', value] = [cell.attribute('t'), cell.text('v')];
    if (type === 'inlineStr') return cell.all('is').map(textOf).join('');
    if (value === undefined) return type === 'n' && cell.all('f').length > 0 ? '#NOT-CALCULATED' : '';
    if (type === 's') return this.strings[Number(value)] ?? '#REF!';
    if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    const isDate = this.isDateStyle[Number(cell.attribute('s') ?? 0)] === true;
    return type === 'n' ? numberText(value, { isDate, is1904: this.is1904 }) : value;
  }
}
