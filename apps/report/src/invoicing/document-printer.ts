import { xmlMedia, type DocumentParameters } from '@counterfoil/contract';
import type { Fault } from '@counterfoil/e-invoices/write';
import type { CreditNote, Trade } from '@counterfoil/open-items';
import type { Printed } from '@counterfoil/printing/invoice-pdf';
import { hasEffect, nameOf, titleOf, type RecordKind } from '@counterfoil/records';
import { invalidField, Problem } from '@counterfoil/service-kit';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { momentOf } from '../moment';
import { PdfPrinter } from '../printing/pdf-printer';
import { recordNamed } from '../records/record-reads';
import { ReportService } from '../report-service';
import { creditedInvoice, detailsAsIssued, prepaidOf, sourceAtApproval, withGapsFilled } from './as-issued';

const listedFaultsMax = 20;

/** What only another system's document can have, and our e-invoices do not state. */
function foreignFeatureOf(document: Trade | CreditNote): string | undefined {
  const { stage, replaces, taxPoint }: Partial<Trade> = 'settlements' in document ? document : {};
  if (document.isOpening) return 'is an opening item';
  if (document.isSelfBilled) return 'is self-billed';
  if (stage === 'partial') return 'is a partial invoice';
  if (replaces?.length) return 'corrects another invoice';
  return taxPoint === undefined || taxPoint === document.date ? undefined : 'has a tax point of its own';
}

function checkIssued(document: Trade | CreditNote): void {
  if (document.side !== 'sale')
    throw invalidField(
      'format',
      "a vendor's document is the vendor's to issue, and comes only as json or pdf",
    );
  const foreign = foreignFeatureOf(document);
  if (foreign !== undefined)
    throw new Problem(
      409,
      'issued_elsewhere',
      `${nameOf(document)} ${foreign}; its e-invoice must come from the system that issued it`,
    );
  if (!hasEffect(document))
    throw new Problem(
      409,
      'wrong_state',
      `${nameOf(document)} is ${document.state}; only an approved or paid one can be an e-invoice`,
    );
}

function refusalOf(faults: Fault[]): Problem {
  const errors = faults.slice(0, listedFaultsMax).map(({ field, cause }) => ({ field, cause }));
  const code = faults[0]?.kind === 'missing' ? 'e_invoice_incomplete' : 'e_invoice_inexpressible';
  const detail = errors.map(({ field, cause }) => `${field}: ${cause}`).join('. ');
  return new Problem(422, code, detail, { field: errors[0]?.field, errors });
}

@Injectable()
export class DocumentPrinter {
  constructor(
    @Inject(ReportService) private readonly reports: ReportService,
    @Inject(PdfPrinter) private readonly pdfs: PdfPrinter,
  ) {}

  /** Answers with an invoice, bill or credit note as a PDF or an e-invoice. */
  async send<Sent extends Trade | CreditNote>(
    reply: FastifyReply,
    book: string,
    kind: RecordKind<Sent>,
    name: string,
    query: DocumentParameters,
  ): Promise<void> {
    const { format, paper } = query;
    const source = await this.reports.source(book, momentOf(query));
    const document = await recordNamed(source, kind, name);
    const then = await sourceAtApproval(
      source,
      (asOf) => this.reports.source(book, { asOf }),
      kind,
      document,
    );
    const file = nameOf(document).replace(/[^\w.-]+/g, '_');
    const print = async (printed: Omit<Printed, 'title' | 'document'>): Promise<void> => {
      const { invoicePdf } = await import('@counterfoil/printing/invoice-pdf');
      const whole = { ...printed, book: { name: book, ...printed.book }, title: titleOf(kind), document };
      await this.pdfs.send(reply, `${file}.pdf`, (fonts) => invoicePdf(whole, paper, fonts));
    };
    if (format === 'pdf') return print(await detailsAsIssued(then, document));

    checkIssued(document);
    const [credited, prepaid] = [await creditedInvoice(source, document), await prepaidOf(source, document)];
    const details = await withGapsFilled(await detailsAsIssued(then, document, credited), source, document);
    const { describeInvoice, writeCii, writeUbl } = await import('@counterfoil/e-invoices/write');
    const invoice = describeInvoice({ ...details, document, credited, prepaid });
    if (Array.isArray(invoice)) throw refusalOf(invoice);
    const xml = format === 'ubl' ? writeUbl(invoice) : writeCii(invoice);
    if (format === 'factur-x') return print({ ...details, eInvoice: { xml, prepaid } });
    await reply
      .type(`${xmlMedia}; charset=utf-8`)
      .header('content-disposition', `attachment; filename="${file}.${format}.xml"`)
      .send(xml);
  }
}
