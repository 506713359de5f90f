/**
 * Tables of any length as a PDF, sent a page at a time. Text in Latin-1 is set in the reader's own Helvetica, which
 * needs no shaping and is many times faster. Any other goes through the typesetter.
 */
import { formatAmount } from '@counterfoil/money';
import { hanStyleOf, type FontShelf } from './fonts';
import type { Paper } from './pdf-pages';
import { SearchablePdf } from './searchable-pdf';
import type { TableCell } from './table-workbook';
import { faint, heightOfLines, ink, Typesetter, type Style } from './typesetter';

export interface PrintedRow {
  /** A heading and a note have one cell, across the page. A heading is repeated on the pages that it goes on to. */
  kind?: 'heading' | 'sum' | 'note';
  cells: TableCell[];
}

export interface PrintedTable {
  title: string;
  /** Widths are shares of the page. */
  columns: { title: string; width: number; isFigure?: boolean }[];
  pages: AsyncIterable<PrintedRow[]> | Iterable<PrintedRow[]>;
}

export interface TableDocument extends Pick<Paper, 'paper'> {
  /** The book's. */
  name: string;
  caption: string;
  country?: string;
  tables: PrintedTable[];
}

/** Text that is measured, and can be drawn at a place. */
interface Block {
  height: number;
  draw(x: number, y: number): void;
}

// Lengths are in points.
const [margin, cellGap, rowGap, bodySize, lineHeight] = [36, 6, 2.5, 7.5, 1.17];
const cellLinesMax = 8;
const latin = /^[ -~\u00A1-\u00AC\u00AE-\u00FF]*$/;
const grouped = { side: 'prefix', spaced: false, precision: 0, decimalMark: '.', groupMark: ',' } as const;

export async function* tablesAsPdf(document: TableDocument, fonts: FontShelf): AsyncIterable<Uint8Array> {
  const pages = new TablePages(document, fonts);
  for (const table of document.tables) {
    pages.begin(table);
    for await (const rows of table.pages)
      for (const row of rows) {
        pages.add(row);
        if (pages.pdf.readableLength > 0) yield pages.pdf.read() as Buffer;
      }
  }
  pages.end();
  for await (const bytes of pages.pdf) yield bytes as Buffer;
}

class TablePages {
  readonly pdf: SearchablePdf;
  private readonly text: Typesetter;
  private table: PrintedTable = { title: '', columns: [], pages: [] };
  private heading: string | undefined;
  private count = 0;
  private y = 0;

  constructor(
    private readonly document: TableDocument,
    fonts: FontShelf,
  ) {
    this.pdf = new SearchablePdf({
      ...{
        size: (document.paper ?? 'A4').toUpperCase(),
        layout: 'landscape',
        margin: 0,
        autoFirstPage: false,
      },
      info: { Title: document.name },
      // It would keep the shape of every word.
      fontLayoutCache: false,
    });
    this.text = new Typesetter(this.pdf, fonts, hanStyleOf(document.name, document.country));
  }

  begin(table: PrintedTable): void {
    [this.table, this.heading] = [table, undefined];
    this.addPage();
  }

  add({ kind, cells }: PrintedRow): void {
    const style: Style = { size: bodySize, isBold: kind === 'heading' || kind === 'sum' };
    const [first = ''] = cells;
    const whole = kind === 'heading' || kind === 'note' ? textOf(first) : undefined;
    const block = whole === undefined ? this.row(cells, style) : this.block(whole, style, this.width);
    if (whole !== undefined) [this.heading, this.y] = [undefined, this.y + 2 * rowGap];
    // A heading stays with what it heads.
    const kept = kind === 'heading' ? 3 * bodySize : 0;
    if (this.y + block.height + kept > this.pdf.page.height - margin) this.addPage();
    if (kind === 'sum') this.rule(0.3);
    this.put(block);
    if (kind === 'heading') this.heading = whole;
  }

  end(): void {
    this.drawFoot();
    this.pdf.end();
  }

  private get width(): number {
    return this.pdf.page.width - 2 * margin;
  }

  private addPage(): void {
    const { document, table, heading } = this;
    if (this.count > 0) this.drawFoot();
    this.pdf.addPage();
    this.count++;
    this.y = margin;
    const bold = { size: bodySize, isBold: true };
    this.put(this.block(`${document.name}: ${table.title}`, { size: 11, isBold: true }, this.width));
    this.put(this.block(document.caption, { size: bodySize, colour: faint }, this.width));
    this.y += 2 * rowGap;
    this.put(
      this.row(
        table.columns.map(({ title }) => title),
        bold,
      ),
    );
    this.rule(0.8);
    if (heading !== undefined) this.put(this.block(`${heading}, continued`, bold, this.width));
  }

  private drawFoot(): void {
    const notice =
      this.text.missing.size > 0 ? '. Characters that no installed font has are shown as [U+...].' : '';
    const foot = this.block(`Page ${this.count}${notice}`, { size: bodySize, colour: faint }, this.width);
    foot.draw(margin, this.pdf.page.height - 0.8 * margin);
  }

  private put(block: Block): void {
    block.draw(margin, this.y);
    this.y += block.height + rowGap;
  }

  private rule(weight: number): void {
    this.pdf
      .moveTo(margin, this.y)
      .lineTo(margin + this.width, this.y)
      .lineWidth(weight)
      .strokeColor(ink)
      .stroke();
    this.y += rowGap;
  }

  private row(cells: TableCell[], style: Style): Block {
    const { columns } = this.table;
    const unit = (this.width + cellGap) / columns.reduce((sum, { width }) => sum + width, 0);
    let left = 0;
    const placed = columns.flatMap(({ width, isFigure }, at) => {
      const [x, text, room] = [left, textOf(cells[at] ?? ''), width * unit - cellGap];
      left += width * unit;
      return text === ''
        ? []
        : { x, block: isFigure ? this.figure(text, style, room) : this.block(text, style, room) };
    });
    return {
      height: Math.max(0, ...placed.map(({ block }) => block.height)),
      draw: (x, y) => placed.forEach((cell) => cell.block.draw(x + cell.x, y)),
    };
  }

  /** On the right of its column. One that is too wide is set smaller, and never cut. */
  private figure(text: string, style: Style, room: number): Block {
    const width = this.helvetica(style).widthOfString(text);
    const fitted = { ...style, size: style.size * Math.min(1, room / width) };
    return {
      height: style.size * lineHeight,
      draw: (x, y) =>
        this.helvetica(fitted).text(text, x + Math.max(0, room - width), y, { lineBreak: false }),
    };
  }

  private block(text: string, style: Style, width: number): Block {
    if (!latin.test(text)) {
      const box = { width, linesMax: cellLinesMax, align: 'left' } as const;
      const lines = this.text.linesOf(text, style, box);
      // The typesetter's first line lies lower than Helvetica's.
      const lift = 0.21 * style.size;
      return {
        height: heightOfLines(lines),
        draw: (x, y) => lines.reduce((top, line) => this.text.draw(line, x, top, box), y - lift),
      };
    }
    const line = style.size * lineHeight;
    const fits = this.helvetica(style).widthOfString(text) <= width;
    const height = fits ? line : Math.min(this.pdf.heightOfString(text, { width }), cellLinesMax * line);
    const options = fits ? { lineBreak: false } : { width, height: height + 1, ellipsis: true };
    return {
      height,
      draw: (x, y) =>
        this.helvetica(style)
          .fillColor(style.colour ?? ink)
          .text(text, x, y, options),
    };
  }

  private helvetica({ size, isBold }: Style): PDFKit.PDFDocument {
    return this.pdf.font(isBold ? 'Helvetica-Bold' : 'Helvetica').fontSize(size);
  }
}

const textOf = (cell: TableCell): string =>
  typeof cell === 'string' ? cell : formatAmount({ quantity: cell.figure, commodity: '' }, grouped);
