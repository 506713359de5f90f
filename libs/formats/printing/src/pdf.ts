import type { FinancialStatement, StatementRow } from '@counterfoil/reports';
import { captionOf, figuresOf, isSum, labelOf, type Document } from './layout';
import { faint, finishPdf, ink, margin, openPdf, type Paper } from './pdf-pages';

// Lengths are in points.
const [bodySize, indent, rowGap, columnGap, codeWidth] = [9, 12, 4, 18, 38];

export function asPdf(document: Document, paper: Paper): Promise<Buffer> {
  const pdf = openPdf(document.name, paper);
  for (const statement of document.statements) new StatementPages(pdf, document, statement).draw();
  return finishPdf(pdf);
}

class StatementPages {
  private readonly columnWidth: number;
  private readonly labelStart: number;
  private y = 0;

  constructor(
    private readonly pdf: PDFKit.PDFDocument,
    private readonly document: Document,
    private readonly statement: FinancialStatement,
  ) {
    const texts = [
      ...statement.columns.flatMap(headingLines),
      ...statement.rows.flatMap((row) => figuresOf(row, statement)),
    ];
    pdf.addPage().font('bold').fontSize(bodySize);
    this.columnWidth = texts.reduce((most, text) => Math.max(most, pdf.widthOfString(text)), 0) + columnGap;
    this.labelStart =
      margin +
      statement.rows.reduce(
        (most, { code }) =>
          code ? Math.max(most, codeWidth, Math.min(pdf.widthOfString(code) + rowGap, 3 * codeWidth)) : most,
        0,
      );
  }

  draw(): void {
    const { pdf, statement } = this;
    this.drawHeading(false);
    for (const [index, row] of statement.rows.entries()) {
      // A heading stays with what it heads, and a total with the line above it.
      const next = statement.rows.slice(index + 1, index + 3);
      const kept = row.kind === 'heading' ? next : next.slice(0, 1).filter(isSum);
      this.makeRoom([row, ...kept].reduce((height, other) => height + this.heightOf(other), 0));
      this.drawRow(row);
    }
    for (const warning of statement.warnings) {
      const height =
        pdf
          .font('plain')
          .fontSize(bodySize)
          .heightOfString(warning, { width: this.right - margin }) + rowGap;
      this.makeRoom(height + rowGap);
      pdf
        .font('plain')
        .fontSize(bodySize)
        .fillColor(faint)
        .text(warning, margin, this.y + rowGap, { width: this.right - margin });
      this.y += height;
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
    const { pdf, document, statement } = this;
    const line = (text: string | undefined, font: string, size: number, colour: string): void => {
      if (text)
        pdf
          .font(font)
          .fontSize(size)
          .fillColor(colour)
          .text(text, margin, pdf.y, { width: this.right - margin, height: 3 * size, ellipsis: true })
          .moveDown(0.25);
    };
    pdf.y = margin;
    line(document.name, 'bold', isContinued ? 10 : 15, ink);
    line(isContinued ? undefined : document.contact, 'plain', bodySize, faint);
    line(
      isContinued ? `${statement.title}, continued` : statement.title,
      'plain',
      isContinued ? 10 : 13,
      ink,
    );
    line(document.subtitle, 'plain', bodySize, faint);
    line(captionOf(statement), 'plain', bodySize, faint);
    this.y = pdf.y + bodySize;
    const headings = statement.columns.map(headingLines);
    pdf.font('bold').fontSize(bodySize).fillColor(ink);
    for (let at = 0; headings.some(({ length }) => length > at); at++) {
      this.drawFigures(headings.map((lines) => lines[at] ?? ''));
      this.y += bodySize + rowGap;
    }
    this.rule(margin, 0.8);
    this.y += rowGap;
  }

  private labelWidth({ level }: StatementRow): number {
    return Math.max(2 * codeWidth, this.figuresStart - this.labelStart - level * indent);
  }

  /** It also chooses the row's font. */
  private heightOf(row: StatementRow): number {
    this.pdf.font(row.kind === 'heading' || isSum(row) ? 'bold' : 'plain').fontSize(bodySize);
    const space = row.kind === 'total' ? 3 : row.kind === 'heading' || isSum(row) ? 2 : 1;
    return this.pdf.heightOfString(labelOf(row) || ' ', { width: this.labelWidth(row) }) + space * rowGap;
  }

  private drawRow(row: StatementRow): void {
    const { pdf } = this;
    const next = this.y + this.heightOf(row);
    if (isSum(row)) this.rule(this.figuresStart + columnGap / 2, row.kind === 'total' ? 0.7 : 0.3);
    this.y += row.kind === 'heading' || row.kind === 'total' ? rowGap : rowGap / 2;
    if (row.code)
      pdf.fillColor(faint).text(row.code, margin, this.y, {
        width: this.labelStart - margin,
        height: 1.5 * bodySize,
        ellipsis: true,
      });
    pdf
      .fillColor(row.kind === 'detail' ? faint : ink)
      .text(labelOf(row), this.labelStart + row.level * indent, this.y, { width: this.labelWidth(row) });
    this.drawFigures(figuresOf(row, this.statement));
    this.y = next;
  }

  /** A closing bracket hangs to the right of the digits. */
  private drawFigures(figures: string[]): void {
    const { pdf } = this;
    for (const [at, figure] of figures.entries()) {
      const end =
        this.figuresStart + (at + 1) * this.columnWidth - (figure.endsWith(')') ? 0 : pdf.widthOfString(')'));
      pdf.text(figure, end - pdf.widthOfString(figure), this.y, { lineBreak: false });
    }
  }

  private rule(from: number, weight: number): void {
    this.pdf.moveTo(from, this.y).lineTo(this.right, this.y).lineWidth(weight).strokeColor(ink).stroke();
  }
}

const headingLines = (column: string): string[] => column.split(/ (?=to \d)|(?<=Debit|Credit) /);
