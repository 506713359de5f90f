import { buffer } from 'node:stream/consumers';
import type { FontShelf, HanStyle } from './fonts';
import { SearchablePdf } from './searchable-pdf';
import { faint, Typesetter } from './typesetter';

export interface Paper {
  paper?: 'A4' | 'Letter';
  orientation?: 'portrait' | 'landscape';
}

export interface PdfOptions extends Paper {
  title: string;
  fonts: FontShelf;
  han: HanStyle;
  /** PDF/A-3, for keeping. */
  isArchival?: boolean;
}

export interface OpenPdf {
  pdf: PDFKit.PDFDocument;
  text: Typesetter;
}

export interface FinishedPdf {
  bytes: Buffer;
  /** The characters that no font has, as in `U+65E5`. */
  missingGlyphs: string[];
}

/** In points. */
export const margin = 54;

export function openPdf(options: PdfOptions): OpenPdf {
  const { title, paper = 'A4', orientation = 'portrait', isArchival } = options;
  const pdf = new SearchablePdf({
    size: paper.toUpperCase(),
    layout: orientation,
    margin,
    autoFirstPage: false,
    bufferPages: true,
    // PDFKit copies an archival file's title into XML without escaping it.
    info: { Title: isArchival ? title.replaceAll('&', 'and').replace(/[<>\uFFFE\uFFFF]/g, '') : title },
    ...(isArchival && { pdfVersion: '1.7', subset: 'PDF/A-3b' }),
  });
  return { pdf, text: new Typesetter(pdf, options.fonts, options.han) };
}

/** Numbers the pages, and says on each if characters are missing. */
export async function finishPdf({ pdf, text }: OpenPdf): Promise<FinishedPdf> {
  const { count } = pdf.bufferedPageRange();
  const notice =
    text.missing.size === 0
      ? ''
      : '\nCharacters that no installed font has are shown by their codes, as [U+…].';
  for (let page = 0; page < count; page++) {
    pdf.switchToPage(page);
    const { width, height } = pdf.page;
    text.write(
      `Page ${page + 1} of ${count}${notice}`,
      { size: 8, colour: faint },
      margin,
      height - 0.7 * margin,
      {
        width: width - 2 * margin,
        align: 'center',
      },
    );
  }
  pdf.end();
  return { bytes: await buffer(pdf), missingGlyphs: [...text.missing] };
}
