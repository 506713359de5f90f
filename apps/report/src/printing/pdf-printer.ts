import { pdfMedia } from '@counterfoil/contract';
import type { FontShelf } from '@counterfoil/printing/fonts';
import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { fontFilesIn, fontPlaces } from './font-files';

const reportedGlyphsMax = 100;

/** Gives every PDF the machine's fonts, and tells the caller of the characters that none of them has. */
@Injectable()
export class PdfPrinter {
  private readonly places = fontPlaces(process.env['COUNTERFOIL_FONTS']);
  private shelf?: FontShelf;

  async fonts(): Promise<FontShelf> {
    const { FontShelf } = await import('@counterfoil/printing/fonts');
    return (this.shelf ??= new FontShelf(fontFilesIn(this.places)));
  }

  async send(
    reply: FastifyReply,
    fileName: string,
    print: (fonts: FontShelf) => Promise<{ bytes: Buffer; missingGlyphs: string[] }>,
  ): Promise<void> {
    const { bytes, missingGlyphs } = await print(await this.fonts());
    if (missingGlyphs.length > 0)
      void reply.header('counterfoil-missing-glyphs', missingGlyphs.slice(0, reportedGlyphsMax).join(', '));
    await reply
      .type(pdfMedia)
      .header('content-disposition', `attachment; filename="${fileName}"`)
      .send(bytes);
  }
}
