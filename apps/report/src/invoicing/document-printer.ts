import type { PaperParameters } from '@counterfoil/contract';
import type { CreditNote, Trade } from '@counterfoil/open-items';
import { titleOf, type RecordKind } from '@counterfoil/records';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { momentOf } from '../moment';
import { recordNamed } from '../records/record-reads';
import { ReportService } from '../report-service';
import { detailsAsIssued } from './as-issued';

@Injectable()
export class DocumentPrinter {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  /** Answers with an invoice, bill or credit note as a PDF. */
  async send<Printed extends Trade | CreditNote>(
    reply: FastifyReply,
    book: string,
    kind: RecordKind<Printed>,
    name: string,
    query: PaperParameters,
  ): Promise<void> {
    const source = await this.reports.source(book, momentOf(query));
    const document = await recordNamed(source, kind, name);
    const issued = await detailsAsIssued(
      source,
      (asOf) => this.reports.source(book, { asOf }),
      kind,
      document,
    );
    const {
      party,
      book: { name: issuer = book, contact },
    } = issued;
    const { invoicePdf } = await import('@counterfoil/printing/invoice-pdf');
    const bytes = await invoicePdf(
      { title: titleOf(kind), document, party, issuer: { name: issuer, contact } },
      query.paper,
    );
    const file = (document.number ?? document.id).replace(/[^\w.-]+/g, '_');
    await reply
      .type('application/pdf')
      .header('content-disposition', `attachment; filename="${file}.pdf"`)
      .send(bytes);
  }
}
