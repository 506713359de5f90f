import { pdfMedia, xlsxMedia } from '@counterfoil/contract';
import type { NamedTable, PrintedTable } from '@counterfoil/printing';
import type { ReportSource } from '@counterfoil/reports';
import { sendStream } from '@counterfoil/service-kit';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { PdfPrinter } from './pdf-printer';

export interface TableFile<Table> {
  book: string;
  source: ReportSource;
  /** Goes into the name of the file. */
  name: string;
  caption: string;
  paper?: 'A4' | 'Letter';
  tables: Table[];
}

/** In characters. */
const columnWidths = { least: 8, most: 30 };

export function asDownload(reply: FastifyReply, fileName: string): FastifyReply {
  return reply.header('content-disposition', `attachment; filename="${fileName}"`);
}

/** Sends a report's tables as a file. The libraries for that are large, so they are loaded at first use. */
@Injectable()
export class TableFiles {
  constructor(@Inject(PdfPrinter) private readonly pdfs: PdfPrinter) {}

  async send(reply: FastifyReply, format: 'xlsx' | 'pdf', file: TableFile<NamedTable>): Promise<void> {
    if (format === 'pdf') return this.sendPdf(reply, { ...file, tables: file.tables.map(printed) });
    const { tablesAsWorkbook } = await import('@counterfoil/printing/table-workbook');
    await asDownload(reply, `${file.book}-${file.name}.xlsx`)
      .type(xlsxMedia)
      .send(await tablesAsWorkbook(file.tables));
  }

  async sendPdf(
    reply: FastifyReply,
    { book, source, name, caption, paper, tables }: TableFile<PrintedTable>,
  ): Promise<void> {
    const { tablesAsPdf } = await import('@counterfoil/printing/table-pdf');
    const { name: title = book, postalAddress } = source.catalog.settings ?? {};
    const document = {
      ...{ name: title, country: postalAddress?.country, paper, tables },
      caption: `${caption}, as recorded up to event ${source.position}`,
    };
    void asDownload(reply, `${book}-${name}.pdf`);
    await sendStream(reply, pdfMedia, tablesAsPdf(document, await this.pdfs.fonts()));
  }
}

function printed({ name, columns, rows }: NamedTable): PrintedTable {
  return {
    title: name,
    columns: columns.map((title, at) => {
      const cells = rows.map((row) => row[at] ?? '');
      const longest = [title, ...cells].reduce(
        (most, cell) => Math.max(most, (typeof cell === 'string' ? cell : cell.figure).length + 4),
        columnWidths.least,
      );
      return {
        title,
        width: Math.min(longest, columnWidths.most),
        isFigure: cells.some((cell) => typeof cell !== 'string'),
      };
    }),
    pages: [rows.map((cells) => ({ cells }))],
  };
}
