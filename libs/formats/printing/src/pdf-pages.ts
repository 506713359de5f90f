import { buffer } from 'node:stream/consumers';
import PdfDocument from 'pdfkit';

export interface Paper {
  paper?: 'A4' | 'Letter';
  orientation?: 'portrait' | 'landscape';
}

/** In points. */
export const margin = 54;
export const [ink, faint] = ['#111111', '#666666'];

export function openPdf(
  title: string,
  { paper = 'A4', orientation = 'portrait' }: Paper,
): PDFKit.PDFDocument {
  const pdf = new PdfDocument({
    size: paper.toUpperCase(),
    layout: orientation,
    margin,
    autoFirstPage: false,
    bufferPages: true,
    info: { Title: title },
  });
  // A PDF's built-in fonts have no Greek or Cyrillic.
  pdf.registerFont('plain', require.resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'));
  pdf.registerFont('bold', require.resolve('dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf'));
  return pdf;
}

/** Numbers the pages. */
export function finishPdf(pdf: PDFKit.PDFDocument): Promise<Buffer> {
  const { count } = pdf.bufferedPageRange();
  for (let page = 0; page < count; page++) {
    pdf.switchToPage(page);
    // Text below the margin would start a new page.
    pdf.page.margins.bottom = 0;
    pdf
      .font('plain')
      .fontSize(8)
      .fillColor(faint)
      .text(`Page ${page + 1} of ${count}`, margin, pdf.page.height - 0.7 * margin, {
        width: pdf.page.width - 2 * margin,
        align: 'center',
      });
  }
  pdf.end();
  return buffer(pdf);
}
