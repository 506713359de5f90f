/**
 * A table of any length as a workbook, in constant memory. The libraries for workbooks hold a whole sheet, or do not
 * wait for a slow reader, so the few parts of the format that a plain table needs are written here.
 */
import { decimalPlaces } from '@counterfoil/money';
import { strToU8, Zip, ZipDeflate } from 'fflate';
import type { TableCell } from './table-workbook';

export interface StreamedTable {
  name: string;
  /** Widths are in characters. */
  columns: { title: string; width: number }[];
  pages: AsyncIterable<TableCell[][]>;
}

/** The most that spreadsheets open. Further rows go on another sheet, and so do those past the length. */
const sheetRowsUsualMax = 1_048_576;
const sheetLengthMax = 2 ** 30;
/** A plain zip file's offsets have 32 bits. */
const fileBytesMax = 2 ** 32 - 2 ** 24;
/** A spreadsheet would round a number with more, so such a figure is written as text. */
const exactDigitsMax = 15;
/** The index of a style in `styles`. Figures have one for each count of decimals, after these. */
const [headingStyle, firstFigureStyle] = [1, 2];

const schemas = 'http://schemas.openxmlformats.org';
const main = `xmlns="${schemas}/spreadsheetml/2006/main"`;
const relations = `${schemas}/officeDocument/2006/relationships`;
const declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

export async function* tableAsWorkbook(
  table: StreamedTable,
  sheetRowsMax = sheetRowsUsualMax,
): AsyncIterable<Uint8Array> {
  const ready: Uint8Array[] = [];
  let written = 0;
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    if ((written += bytes.length) > fileBytesMax) throw new Error('The workbook would pass 4 GiB');
    ready.push(bytes);
  });
  const add = (path: string): ZipDeflate => {
    const member = new ZipDeflate(path, { level: 3 });
    zip.add(member);
    return member;
  };
  const names: string[] = [];
  const nextSheet = (): SheetWriter => {
    names.push(names.length === 0 ? table.name : `${table.name} ${names.length + 1}`);
    return new SheetWriter(add(`xl/worksheets/sheet${names.length}.xml`), table.columns);
  };
  let sheet = nextSheet();
  for await (const page of table.pages) {
    for (const row of page) {
      if (sheet.rows >= sheetRowsMax || sheet.length >= sheetLengthMax) {
        sheet.end();
        sheet = nextSheet();
      }
      sheet.add(row);
    }
    sheet.flush();
    yield* ready.splice(0);
  }
  sheet.end();
  for (const [path, xml] of Object.entries(otherParts(names)))
    add(path).push(strToU8(declaration + xml), true);
  zip.end();
  yield* ready;
}

class SheetWriter {
  rows = 0;
  length = 0;
  private unwritten: string;

  constructor(
    private readonly member: ZipDeflate,
    columns: StreamedTable['columns'],
  ) {
    const widths = columns.map(
      ({ width }, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`,
    );
    const frozen = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
    this.unwritten = `${declaration}<worksheet ${main}><sheetViews><sheetView workbookViewId="0">${frozen}</sheetView></sheetViews><cols>${widths.join('')}</cols><sheetData>`;
    this.add(
      columns.map(({ title }) => title),
      headingStyle,
    );
  }

  add(cells: TableCell[], textStyle = 0): void {
    const row = ++this.rows;
    const xml = cells.map((cell, at) => cellXml(cell, `${columnName(at)}${row}`, textStyle)).join('');
    this.length += xml.length;
    this.unwritten += `<row r="${row}">${xml}</row>`;
  }

  flush(): void {
    if (this.unwritten !== '') this.member.push(strToU8(this.unwritten));
    this.unwritten = '';
  }

  end(): void {
    this.member.push(strToU8(`${this.unwritten}</sheetData></worksheet>`), true);
  }
}

const columnName = (index: number): string =>
  (index < 26 ? '' : columnName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

function cellXml(cell: TableCell, place: string, textStyle: number): string {
  if (cell === '') return '';
  if (typeof cell === 'string')
    return `<c r="${place}" s="${textStyle}" t="inlineStr"><is><t xml:space="preserve">${escaped(cell)}</t></is></c>`;
  const { figure } = cell;
  const places = decimalPlaces(figure);
  if (places > exactDigitsMax || figure.replace(/\D/g, '').replace(/^0+/, '').length > exactDigitsMax)
    return cellXml(figure, place, textStyle);
  return `<c r="${place}" s="${firstFigureStyle + places}"><v>${figure}</v></c>`;
}

/** What XML cannot hold is written as `_xHHHH_`, and so is the underscore of text that looks like that. */
function escaped(text: string): string {
  return text
    .replace(/[&<>]/g, (sign) => ({ '&': '&amp;', '<': '&lt;' })[sign] ?? '&gt;')
    .replace(
      /[^\t\n -\uFFFD]|_(?=x[\dA-Fa-f]{4}_)/g,
      (sign) => `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
    );
}

function otherParts(sheetNames: string[]): Record<string, string> {
  const sheets = sheetNames.map((name, at) => ({ name, id: at + 1, path: `worksheets/sheet${at + 1}.xml` }));
  const typed = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const related = (...targets: [type: string, path: string][]): string =>
    `<Relationships xmlns="${schemas}/package/2006/relationships">${targets
      .map(
        ([type, path], at) =>
          `<Relationship Id="rId${at + 1}" Type="${relations}/${type}" Target="${path}"/>`,
      )
      .join('')}</Relationships>`;
  return {
    '[Content_Types].xml': [
      `<Types xmlns="${schemas}/package/2006/content-types">`,
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
      typed('workbook.xml', 'sheet.main'),
      typed('styles.xml', 'styles'),
      ...sheets.map(({ path }) => typed(path, 'worksheet')),
      '</Types>',
    ].join(''),
    '_rels/.rels': related(['officeDocument', 'xl/workbook.xml']),
    'xl/_rels/workbook.xml.rels': related(
      ...sheets.map(({ path }): [string, string] => ['worksheet', path]),
      ['styles', 'styles.xml'],
    ),
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${relations}"><sheets>${sheets
      .map(({ name, id }) => `<sheet name="${escaped(name)}" sheetId="${id}" r:id="rId${id}"/>`)
      .join('')}</sheets></workbook>`,
    'xl/styles.xml': styles(),
  };
}

function styles(): string {
  const firstOwnFormat = 164;
  const formats = Array.from({ length: exactDigitsMax + 1 }, (_, places) => ({
    id: firstOwnFormat + places,
    code: `#,##0${places > 0 ? '.' : ''}${'0'.repeat(places)}`,
  }));
  const list = (name: string, items: string[]): string =>
    `<${name} count="${items.length}">${items.join('')}</${name}>`;
  const style = (format: number, font: number): string =>
    `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" applyNumberFormat="1" applyFont="1"/>`;
  return [
    `<styleSheet ${main}>`,
    list(
      'numFmts',
      formats.map(({ id, code }) => `<numFmt numFmtId="${id}" formatCode="${code}"/>`),
    ),
    list(
      'fonts',
      ['', '<b/>'].map((weight) => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`),
    ),
    list(
      'fills',
      ['none', 'gray125'].map((kind) => `<fill><patternFill patternType="${kind}"/></fill>`),
    ),
    list('borders', ['<border/>']),
    list('cellStyleXfs', [style(0, 0)]),
    list('cellXfs', [style(0, 0), style(0, 1), ...formats.map(({ id }) => style(id, 0))]),
    '</styleSheet>',
  ].join('');
}
