import PdfDocument from 'pdfkit';

/** Shaping merges and reorders glyphs, so a PDF must also give the text itself, for copying and searching. */
export class SearchablePdf extends PdfDocument {
  /** While it is set, it is what the glyphs that are drawn stand for. */
  actualText?: string;

  /** The mark goes inside PDFKit's text object. Outside it, readers take the text to be at another place. */
  override addContent(content: string): this {
    const { actualText } = this;
    if (actualText !== undefined && content === 'ET') super.addContent('EMC');
    super.addContent(content);
    if (actualText !== undefined && content === 'BT')
      super.addContent(
        `/Span <</ActualText <FEFF${Buffer.from(actualText, 'utf16le').swap16().toString('hex')}>>> BDC`,
      );
    return this;
  }
}
