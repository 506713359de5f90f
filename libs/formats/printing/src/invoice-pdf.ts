/** Lays an invoice, bill or credit note out on pages. Lengths are in points. */
import { add } from '@counterfoil/money';
import { PNG } from 'pngjs';
import { attachInvoice } from './factur-x';
import { hanStyleOf, type FontShelf } from './fonts';
import {
  bookLines,
  detailLines,
  grouped,
  partyLines,
  paymentLines,
  stampOf,
  suppliedLines,
  tableOf,
  taxNotes,
  totalsOf,
  type Printed,
} from './invoice-content';
import { finishPdf, margin, openPdf, type FinishedPdf, type OpenPdf, type Paper } from './pdf-pages';
import { faint, heightOfLines, type Box, type Line, type Style } from './typesetter';

export type { Printed };

interface Cell extends Box {
  x: number;
  lines: Line[];
}

type Paragraph = [text: string | undefined, style: Style];

const [rowGap, columnGap, blockGap] = [5, 16, 22];
const [logoWidth, logoHeight] = [180, 48];
const body: Style = { size: 9 };
const bold: Style = { ...body, isBold: true };
const muted: Style = { ...body, colour: faint };
const caption: Style = { size: 8, colour: faint };

export function invoicePdf(printed: Printed, paper: Paper['paper'], fonts: FontShelf): Promise<FinishedPdf> {
  const { book, party, document, eInvoice } = printed;
  const words = [book.name, party.name, document.notes, ...document.lines.map((line) => line.description)];
  const open = openPdf({
    title: `${book.name}: ${document.number ?? printed.title}`,
    paper,
    fonts,
    han: hanStyleOf(words.join(), book.postalAddress?.country, party.postalAddress?.country),
    isArchival: eInvoice !== undefined,
  });
  open.pdf.addPage();
  new InvoicePages(open, printed).draw();
  if (eInvoice) attachInvoice(open.pdf, eInvoice.xml);
  return finishPdf(open);
}

/** PDFKit misreads some kinds of PNG, so each is first rewritten as the most common. */
function pictureOf(url: string): Buffer {
  const bytes = Buffer.from(url.slice(url.indexOf(',') + 1), 'base64');
  return url.startsWith('data:image/png')
    ? PNG.sync.write(PNG.sync.read(bytes), { colorType: 6, bitDepth: 8 })
    : bytes;
}

const heightOf = (cells: Cell[]): number => Math.max(0, ...cells.map(({ lines }) => heightOfLines(lines)));

class InvoicePages {
  private readonly width: number;
  /** It leaves a line for the sum that is carried forward. */
  private readonly bottom: number;
  private readonly title: string;
  private y = margin;
  /** Set while the table of lines is being drawn. */
  private table?: { headings: Cell[]; net?: string };

  constructor(
    private readonly open: OpenPdf,
    private readonly printed: Printed,
  ) {
    this.width = open.pdf.page.width - 2 * margin;
    this.bottom = open.pdf.page.height - margin - 2 * body.size;
    this.title = printed.title.replace(/^./, (first) => first.toUpperCase());
  }

  draw(): void {
    this.drawHeading();
    this.drawTable();
    this.drawTotals();
    this.drawBlock(undefined, taxNotes(this.printed), body);
    this.drawBlock('HOW TO PAY', paymentLines(this.printed), body);
    this.drawBlock(undefined, [this.printed.document.notes || []].flat(), muted);
  }

  private drawHeading(): void {
    const { printed } = this;
    const { book, document } = printed;
    if (book.logo !== undefined) {
      this.open.pdf.image(pictureOf(book.logo), margin, this.y, { fit: [logoWidth, logoHeight] });
      this.y += logoHeight + 2 * rowGap;
    }
    this.sideBySide(
      [
        [book.name, { size: 13, isBold: true }],
        [bookLines(printed).join('\n'), body],
      ],
      [
        [this.title, { size: 18, isBold: true }],
        [document.number, { size: 11 }],
        [stampOf(printed), { size: 11, isBold: true }],
      ],
    );
    this.sideBySide(
      [
        [document.side === 'sale' ? 'TO' : 'FROM', caption],
        [document.partyName, { size: 11, isBold: true }],
        [partyLines(printed).join('\n'), body],
      ],
      [[detailLines(printed).join('\n'), body]],
    );
  }

  private sideBySide(left: Paragraph[], right: Paragraph[]): void {
    const split = 0.58 * this.width;
    const cells = [
      this.cell(left, margin, split - columnGap, 'left'),
      this.cell(right, margin + split, this.width - split, 'right'),
    ];
    this.place(cells, blockGap);
  }

  private drawTable(): void {
    const lines = suppliedLines(this.printed);
    const [headings = [], ...rows] = tableOf(this.printed);
    const widths = headings.slice(1).map((heading, at) => {
      const widest = rows.reduce(
        (most, row) => Math.max(most, this.open.text.widthOf(row[at + 1] ?? '', body)),
        this.open.text.widthOf(heading, bold),
      );
      return Math.min(this.width / 7, widest) + columnGap;
    });
    const cellsOf = ([description, ...figures]: string[], style: Style): Cell[] => {
      let x = margin + this.width - widths.reduce((sum, width) => sum + width, 0);
      const first = this.cell([[description, style]], margin, x - margin, 'left');
      return [
        first,
        ...widths.map((width, at) => {
          x += width;
          return this.cell([[figures[at], style]], x - width + rowGap, width - rowGap, 'right');
        }),
      ];
    };
    const table: NonNullable<typeof this.table> = { headings: cellsOf(headings, bold) };
    this.makeRoom(heightOf(table.headings) + 3 * blockGap);
    this.drawHeadings(table.headings);
    this.table = table;
    for (const [index, row] of rows.entries()) {
      const cells = cellsOf(row, body);
      // The last line goes with the totals, so that they never stand alone on a page.
      const totals = index === rows.length - 1 ? this.totalsHeight() : 0;
      this.makeRoom(heightOf(cells) + totals);
      this.makeRoom(heightOf(cells));
      table.net = add(table.net ?? '0', lines[index]?.net ?? '0');
      this.place(cells, rowGap);
    }
    this.table = undefined;
    this.rule();
  }

  private drawHeadings(headings: Cell[]): void {
    this.place(headings, rowGap);
    this.rule();
  }

  private totalRows(): Cell[][] {
    const totals = totalsOf(this.printed);
    const width = totals.reduce(
      (most, { figure }) => Math.max(most, this.open.text.widthOf(figure, bold)),
      0,
    );
    const start = this.width - Math.min(width + 1, this.width / 2);
    return totals.map(({ label, figure, isBold }) => [
      this.cell([[label, isBold ? bold : body]], margin, start - columnGap, 'right'),
      this.cell([[figure, isBold ? bold : body]], margin + start, this.width - start, 'right'),
    ]);
  }

  private totalsHeight(): number {
    return this.totalRows().reduce((sum, cells) => sum + heightOf(cells) + rowGap, 2 * rowGap + 1);
  }

  private drawTotals(): void {
    for (const cells of this.totalRows()) this.place(cells, rowGap);
    this.y += blockGap - rowGap;
  }

  private drawBlock(heading: string | undefined, lines: string[], style: Style): void {
    if (lines.length === 0) return;
    const paragraphs: Paragraph[] = [
      [heading, caption],
      [lines.join('\n'), style],
    ];
    this.place([this.cell(paragraphs, margin, this.width, undefined)], 2 * rowGap);
  }

  private cell(paragraphs: Paragraph[], x: number, width: number, align: Box['align']): Cell {
    const lines = paragraphs.flatMap(([text, style]) =>
      text ? this.open.text.linesOf(text, style, { width }) : [],
    );
    return { x, width, align, lines: lines.map((line) => ({ ...line, height: line.height + 1.5 })) };
  }

  /** Turns the page for what does not fit, unless it is so tall that it is better split. */
  private makeRoom(height: number): void {
    if (this.y + height > this.bottom && height < this.bottom / 2) this.turnPage();
    else if (this.y + 2 * body.size > this.bottom) this.turnPage();
  }

  /** Draws cells side by side, going on to further pages if they are taller than the room. */
  private place(cells: Cell[], gap: number): void {
    this.makeRoom(heightOf(cells));
    for (let rest = cells; ; this.turnPage()) {
      const top = this.y;
      rest = rest.map((cell) => {
        let [y, drawn] = [top, 0];
        for (const line of cell.lines) {
          if (y + line.height > this.bottom) break;
          [y, drawn] = [this.open.text.draw(line, cell.x, y, cell), drawn + 1];
        }
        this.y = Math.max(this.y, y);
        return { ...cell, lines: cell.lines.slice(drawn) };
      });
      if (rest.every(({ lines }) => lines.length === 0)) break;
    }
    this.y += gap;
  }

  private turnPage(): void {
    const { open, table, width } = this;
    const { book, document } = this.printed;
    const carry = (words: string, y: number): number =>
      table?.net === undefined
        ? y
        : open.text.write(`${words}   ${grouped(table.net)}`, muted, margin, y, { width, align: 'right' }) +
          rowGap;
    carry('Carried forward', Math.min(this.y, this.bottom) + rowGap);
    open.pdf.addPage();
    const half = { width: width / 2 - columnGap, linesMax: 1 };
    const name = [this.title, document.number, stampOf(this.printed)].filter(Boolean).join(' ');
    open.text.write(book.name ?? '', bold, margin, margin, { ...half, align: 'left' });
    open.text.write(`${name}, continued`, body, margin + width - half.width, margin, {
      ...half,
      align: 'right',
    });
    this.y = margin + body.size + blockGap;
    if (table === undefined) return;
    this.drawHeadings(table.headings);
    this.y = carry('Brought forward', this.y);
  }

  private rule(): void {
    this.open.pdf
      .moveTo(margin, this.y)
      .lineTo(margin + this.width, this.y)
      .lineWidth(0.5)
      .strokeColor(faint)
      .stroke();
    this.y += rowGap + 1;
  }
}
