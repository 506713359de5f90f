import { isZero, subtract, withPlaces, type Quantity } from '@counterfoil/money';
import { isCharged, type CreditNote, type Trade, type TradeLine } from '@counterfoil/open-items';
import type { Party } from '@counterfoil/parties';
import { addTo, Minor } from '@counterfoil/records';
import { faint, finishPdf, ink, margin, openPdf, type Paper } from './pdf-pages';

export interface Printed {
  title: string;
  document: Trade | CreditNote;
  party: Party | undefined;
  issuer: { name: string; contact?: string };
}

type Row = [description: string, ...figures: string[]];

// Lengths are in points.
const [bodySize, rowGap, columnGap, blockGap] = [9, 5, 16, 26];
const stamps: Record<string, string> = {
  draft: 'DRAFT',
  'in-review': 'DRAFT',
  canceled: 'CANCELED',
  void: 'VOID',
  paid: 'PAID',
};

const grouped = (quantity: Quantity): string =>
  quantity.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
function taxLabel({ code, percent, perUnit }: TradeLine['taxes'][number]): string {
  if (perUnit !== undefined) return `${code} ${perUnit} a unit`;
  return percent === undefined || code.endsWith('%') ? code : `${code} ${withPlaces(percent, 0)}%`;
}

export function invoicePdf(printed: Printed, paper: Paper['paper']): Promise<Buffer> {
  const pdf = openPdf(`${printed.issuer.name}: ${printed.document.number ?? printed.title}`, { paper });
  new InvoicePages(pdf.addPage(), printed).draw();
  return finishPdf(pdf);
}

class InvoicePages {
  private readonly width: number;
  private y = margin;

  constructor(
    private readonly pdf: PDFKit.PDFDocument,
    private readonly printed: Printed,
  ) {
    this.width = pdf.page.width - 2 * margin;
  }

  draw(): void {
    const { title, document, party, issuer } = this.printed;
    const { number, date, state, reference, notes, side } = document;
    this.sideBySide(
      [issuer.name, issuer.contact],
      [title.replace(/^./, (first) => first.toUpperCase()), number, stamps[state]],
      16,
    );
    const details = [
      `Date: ${date}`,
      'dueDate' in document && document.dueDate && `Due: ${document.dueDate}`,
      'documentNumber' in document && document.documentNumber && `Credits: ${document.documentNumber}`,
      reference !== number && reference && `Reference: ${reference}`,
    ];
    this.style('plain', 8, faint).text(side === 'sale' ? 'TO' : 'FROM', margin, this.y);
    this.y = this.pdf.y + 2;
    this.sideBySide(
      [document.partyName, party?.address, party?.taxId && `Tax id: ${party.taxId}`],
      ['', ...details],
      11,
    );
    this.lines();
    this.totals();
    if (notes !== undefined)
      this.style('plain', bodySize, faint).text(notes, margin, this.y + blockGap, { width: this.width });
  }

  private sideBySide(
    left: (string | undefined)[],
    right: (string | false | undefined)[],
    headSize: number,
  ): void {
    const width = this.width / 2 - columnGap;
    const ends = [left, right].map(([head, ...rest], index) => {
      const [x, options] = [
        margin + index * (this.width - width),
        { width, align: index === 0 ? 'left' : 'right', lineGap: 2 },
      ] as const;
      this.pdf.y = this.y;
      if (head) this.style('bold', headSize).text(head, x, this.y, options);
      this.style('plain', bodySize).text(rest.filter(Boolean).join('\n'), x, this.pdf.y, options);
      return this.pdf.y;
    });
    this.y = Math.max(...ends) + blockGap;
  }

  private lines(): void {
    const { lines, currency } = this.printed.document;
    const minor = new Minor(currency);
    const offOf = ({ price, quantity, net, taxes }: TradeLine): string => {
      const charged = this.printed.document.pricesIncludeTax
        ? minor.sum([net, ...taxes.filter(isCharged).map(({ amount }) => amount)])
        : net;
      const off = price === undefined ? '0' : subtract(minor.times(quantity, price), charged);
      return isZero(off) ? '' : grouped(off);
    };
    const all = lines.map((line): Row => [
      ...([line.description, isZero(line.quantity) ? '' : grouped(line.quantity)] as const),
      ...[
        line.price === undefined ? '' : grouped(minor.shown(line.price)),
        offOf(line),
        line.taxes.map(taxLabel).join(', '),
        grouped(line.net),
      ],
    ]);
    const headings: Row = [
      'Description',
      'Quantity',
      this.printed.document.pricesIncludeTax ? 'Price with tax' : 'Price',
      'Discount',
      'Tax',
      'Net',
    ];
    const used = (row: Row): Row =>
      row.filter((_, column) => column === 0 || all.some((other) => other[column])) as Row;
    const [head, rows] = [used(headings), all.map(used)];
    this.style('bold', bodySize);
    const widths = head.slice(1).map(
      (_, column) =>
        Math.min(
          this.width / 6,
          [head, ...rows].reduce(
            (most, row) => Math.max(most, this.pdf.widthOfString(row[column + 1] ?? '')),
            0,
          ),
        ) + columnGap,
    );
    const heading = (): void => {
      this.row(head, widths, 'bold');
      this.rule();
    };
    heading();
    for (const row of rows) this.row(row, widths, 'plain', heading);
    this.rule();
  }

  private totals(): void {
    const { document } = this.printed;
    const { lines, currency, net, gross } = document;
    const taxes = new Map<string, Quantity>();
    const withheld = new Map<string, Quantity>();
    for (const tax of lines.flatMap((line) => line.taxes))
      if (isCharged(tax)) addTo(taxes, taxLabel(tax), tax.amount);
      else if (tax.isWithheld) addTo(withheld, taxLabel(tax), tax.amount);
    const widths = [
      this.style('bold', bodySize).widthOfString(`${grouped(gross)} ${currency}`) + 2 * columnGap,
    ];
    const total = (label: string, figure: string, font = 'plain'): void =>
      this.row([label, figure], widths, font, undefined, 'right');
    total('Net', grouped(net));
    for (const [label, amount] of taxes) total(label === 'tax' ? 'Tax' : `Tax, ${label}`, grouped(amount));
    for (const [label, amount] of withheld) total(`Withheld, ${label}`, grouped(amount));
    total(withheld.size > 0 ? 'To pay' : 'Total', `${grouped(gross)} ${currency}`, 'bold');
    if (!('settlements' in document) || document.settlements.length === 0) return;
    total('Paid or credited', grouped(subtract(gross, document.open)));
    total('Open', `${grouped(document.open)} ${currency}`, 'bold');
  }

  private row(
    [label, ...figures]: Row,
    widths: number[],
    font: string,
    onNewPage?: () => void,
    align: 'left' | 'right' = 'left',
  ): void {
    const { pdf } = this;
    const cells = [this.width - widths.reduce((sum, width) => sum + width, 0), ...widths].map(
      (width, index) => ({
        text: index === 0 ? label : (figures[index - 1] ?? ''),
        options: { width, align: index === 0 ? align : 'right' } as const,
      }),
    );
    this.style(font, bodySize);
    const height = Math.max(...cells.map(({ text, options }) => pdf.heightOfString(text || ' ', options)));
    if (this.y + height > pdf.page.height - margin) {
      pdf.addPage();
      this.y = margin;
      onNewPage?.();
      this.style(font, bodySize);
    }
    let x = margin;
    for (const { text, options } of cells) {
      pdf.text(text, x, this.y, options);
      x += options.width;
    }
    this.y += height + rowGap;
  }

  private rule(): void {
    this.pdf
      .moveTo(margin, this.y)
      .lineTo(margin + this.width, this.y)
      .lineWidth(0.5)
      .strokeColor(faint)
      .stroke();
    this.y += rowGap + 1;
  }

  private style(font: string, size: number, colour = ink): PDFKit.PDFDocument {
    return this.pdf.font(font).fontSize(size).fillColor(colour);
  }
}
