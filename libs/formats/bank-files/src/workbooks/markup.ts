/** What many banks call xls is text that Excel opens: a web page with tables, or an XML Spreadsheet 2003. */
import { readXml, type XmlElement } from '@counterfoil/files';
import { InputError } from '@counterfoil/text';
import { Parser } from 'htmlparser2';
import { columnsMax, textLengthMax } from '../statement';
import { checkSheetCount, numberText, SheetWriter, type Sheet } from './sheet';

const depthMax = 1_000;

/** The rows of all its tables as one sheet, since a page keeps titles and totals in tables of their own. */
export function readHtmlTables(text: string): Sheet[] {
  const writer = new SheetWriter();
  /** The last row that a cell above reaches down to, by column. */
  const covered: number[] = [];
  let [row, column, span] = [-1, 0, 0];
  let cell: string | undefined;
  const endCell = (): void => {
    writer.set(Math.max(row, 0), column, cell?.replace(/\s+/g, ' ').trim() ?? '');
    [column, span, cell] = [column + span, 0, undefined];
  };
  const startCell = (attributes: Record<string, string>): void => {
    const spanOf = (name: string): number =>
      Math.min(Math.max(parseInt(attributes[name] ?? '') || 1, 1), columnsMax);
    while (row >= 0 && (covered[column] ?? -1) >= row) column++;
    [cell, span] = ['', spanOf('colspan')];
    const lastRow = row + spanOf('rowspan') - 1;
    for (let at = column; lastRow > row && at < Math.min(column + span, columnsMax); at++)
      covered[at] = lastRow;
  };
  let depth = 0;
  new Parser({
    onopentag(name, attributes) {
      if (++depth > depthMax)
        throw new InputError(`the elements of a page may nest at most ${depthMax} deep`);
      if (/^(table|tr|td|th|style|script)$/.test(name)) endCell();
      else if (cell !== undefined && /^(br|p|div)$/.test(name)) cell += ' ';
      if (name === 'tr') [row, column] = [row + 1, 0];
      if (name === 'td' || name === 'th') startCell(attributes);
    },
    onclosetag(name) {
      depth--;
      if (name === 'td' || name === 'th') endCell();
    },
    ontext(content) {
      if (cell !== undefined && cell.length < textLengthMax) cell += content;
    },
  }).end(text);
  endCell();
  return [writer.finish('page')];
}

export function readXmlSpreadsheet(text: string): Sheet[] {
  const sheets: Sheet[] = [];
  const writer = new SheetWriter();
  let row = 0;
  const placeOf = (element: XmlElement, before: number): number =>
    parseInt(element.attribute('Index') ?? '') || before + 1;
  readXml(text, {
    isKnown: () => true,
    take(element) {
      if (element.name === 'Worksheet') {
        checkSheetCount(sheets.push(writer.finish(element.attribute('Name') ?? '')));
        row = 0;
      }
      if (element.name !== 'Row') return element.name === 'Worksheet';
      row = placeOf(element, row);
      let column = 0;
      for (const cell of element.all('Cell')) {
        column = placeOf(cell, column);
        const [data] = cell.all('Data');
        const value = data === undefined ? '' : contentOf(data);
        writer.set(row - 1, column - 1, data?.attribute('Type') === 'Number' ? numberText(value) : value);
        column += parseInt(cell.attribute('MergeAcross') ?? '') || 0;
      }
      return true;
    },
  });
  return sheets;
}

const contentOf = (element: XmlElement): string => element.value + element.children.map(contentOf).join(' ');
