import type { FinancialStatement, StatementRow } from '@counterfoil/reports';
import { hanStyleOf, type FontShelf } from './fonts';
import { captionOf, figuresOf, isSum, labelOf, type Document } from './layout';
import { finishPdf, margin, openPdf, type FinishedPdf, type OpenPdf, type Paper } from './pdf-pages';
import { faint, ink, type Box, type Style, type Typesetter } from './typesetter';

// Lengths are in points.
const [bodySize, indent, rowGap, columnGap, codeWidth] = [9, 12, 4, 18, 38];
const body: Style = { size: bodySize };
const bold: Style = { ...body, isBold: true };

/** `country` is the book's, and chooses among the ways to draw Han characters. */
export function asPdf(
  document: Document,
  { paper, orientation }: Paper,
  fonts: FontShelf,
  country?: string,
): Promise<FinishedPdf> {
  const labels = document.statements.flatMap(({ rows }) => rows.map(labelOf));
  const han = hanStyleOf(document.name + labels.join(), country);
  const open = openPdf({ title: document.name, paper, orientation, fonts, han });
  for (const statement of document.statements) new StatementPages(open, document, statement).draw();
  return finishPdf(open);
}

class StatementPages {
  private readonly pdf: PDFKit.PDFDocument;
  private readonly text: Typesetter;
  private readonly columnWidth: number;
  private readonly labelStart: number;
  private y = 0;

  constructor(
    { pdf, text }: OpenPdf,
    private readonly document: Document,
    private readonly statement: FinancialStatement,
  ) {
    const texts = [
      ...statement.columns.flatMap(headingLines),
      ...statement.rows.flatMap((row) => figuresOf(row, statement)),
    ];
    [this.pdf, this.text] = [pdf.addPage(), text];
    this.columnWidth = texts.reduce((most, own) => Math.max(most, text.widthOf(own, bold)), 0) + columnGap;
    this.labelStart =
      margin +
      statement.rows.reduce(
        (most, { code }) =>
          code ? Math.max(most, codeWidth, Math.min(text.widthOf(code, bold) + rowGap, 3 * codeWidth)) : most,
        0,
      );
  }

  draw(): void {
    const { statement } = this;
    this.drawHeading(false);
    for (const [index, row] of statement.rows.entries()) {
      // A heading stays with what it heads, and a total with the line above it.
      const next = statement.rows.slice(index + 1, index + 3);
      const kept = row.kind === 'heading' ? next : next.slice(0, 1).filter(isSum);
      this.makeRoom([row, ...kept].reduce((height, other) => height + this.heightOf(other), 0));
      this.drawRow(row);
    }
    for (const warning of statement.warnings) {
      const box = { width: this.right - margin };
      this.makeRoom(this.text.heightOf(warning, body, box) + 2 * rowGap);
      this.y = this.text.write(warning, { ...body, colour: faint }, margin, this.y + rowGap, box);
    }
  }

  private get right(): number {
    return this.pdf.page.width - margin;
  }

  private get figuresStart(): number {
    return this.right - this.columnWidth * this.statement.columns.length;
  }

  private makeRoom(height: number): void {
    if (this.y + height <= this.pdf.page.height - margin) return;
    this.pdf.addPage();
    this.drawHeading(true);
  }

  private drawHeading(isContinued: boolean): void {
    const { document, statement } = this;
    const box: Box = { width: this.right - margin, align: 'left', linesMax: 2 };
    const line = (text: string | undefined, style: Style): void => {
      if (text) this.y = this.text.write(text, style, margin, this.y, box) + 0.3 * style.size;
    };
    const muted = { ...body, colour: faint };
    this.y = margin;
    line(document.name, { size: isContinued ? 10 : 15, isBold: true });
    line(isContinued ? undefined : document.contact, muted);
    line(isContinued ? `${statement.title}, continued` : statement.title, { size: isContinued ? 10 : 13 });
    line(document.subtitle, muted);
    line(captionOf(statement), muted);
    this.y += bodySize;
    const headings = statement.columns.map(headingLines);
    for (let at = 0; headings.some(({ length }) => length > at); at++) {
      this.drawFigures(
        headings.map((lines) => lines[at] ?? ''),
        bold,
      );
      this.y += bodySize + rowGap;
    }
    this.rule(margin, 0.8);
    this.y += rowGap;
  }

  private labelBox({ level }: StatementRow): Box {
    return {
      width: Math.max(2 * codeWidth, this.figuresStart - this.labelStart - level * indent),
      align: 'left',
    };
  }

  private heightOf(row: StatementRow): number {
    const space = row.kind === 'total' ? 3 : row.kind === 'heading' || isSum(row) ? 2 : 1;
    return this.text.heightOf(labelOf(row), styleOf(row), this.labelBox(row)) + space * rowGap;
  }

  private drawRow(row: StatementRow): void {
    const style = styleOf(row);
    const next = this.y + this.heightOf(row);
    if (isSum(row)) this.rule(this.figuresStart + columnGap / 2, row.kind === 'total' ? 0.7 : 0.3);
    this.y += row.kind === 'heading' || row.kind === 'total' ? rowGap : rowGap / 2;
    const codeBox: Box = { width: this.labelStart - margin, align: 'left', linesMax: 1 };
    if (row.code) this.text.write(row.code, { ...style, colour: faint }, margin, this.y, codeBox);
    this.text.write(labelOf(row), style, this.labelStart + row.level * indent, this.y, this.labelBox(row));
    this.drawFigures(figuresOf(row, this.statement), style);
    this.y = next;
  }

  /** A closing bracket hangs to the right of the digits. */
  private drawFigures(figures: string[], style: Style): void {
    const { text } = this;
    for (const [at, figure] of figures.entries()) {
      const end =
        this.figuresStart +
        (at + 1) * this.columnWidth -
        (figure.endsWith(')') ? 0 : text.widthOf(')', style));
      text.write(figure, style, end - text.widthOf(figure, style), this.y);
    }
  }

  private rule(from: number, weight: number): void {
    this.pdf.moveTo(from, this.y).lineTo(this.right, this.y).lineWidth(weight).strokeColor(ink).stroke();
  }
}

const styleOf = (row: StatementRow): Style => ({
  size: bodySize,
  isBold: row.kind === 'heading' || isSum(row),
  colour: row.kind === 'detail' ? faint : ink,
});

const headingLines = (column: string): string[] => column.split(/ (?=to \d)|(?<=Debit|Credit) /);
