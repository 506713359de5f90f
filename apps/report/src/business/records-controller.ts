import { documentKinds, masterKinds, presented } from '@counterfoil/business';
import type { RecordPage } from '@counterfoil/client';
import { bills, creditNotes, invoices, type CreditNote, type Trade } from '@counterfoil/open-items';
import { partiesOn } from '@counterfoil/parties';
import { titleOf, type RecordKind } from '@counterfoil/records';
import {
  BookController,
  BookName,
  countSchema,
  listSchema,
  objectSchema,
  textSchema,
  ValidQuery,
} from '@counterfoil/service-kit';
import { movementSets } from '@counterfoil/stock';
import { Get, Inject, Param, Res, type Type } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { ReadRoute } from '../http/answer-schemas';
import { momentOf, MomentParameters } from '../http/parameters';
import { ReportService } from '../report-service';
import { PaperParameters, RecordsParameters } from './parameters';
import { listRecords, recordNamed } from './records';

const recordSchema = objectSchema({ id: textSchema }, { number: textSchema, state: textSchema });
const pageSchema = objectSchema(
  { position: countSchema, records: listSchema(recordSchema) },
  { next: textSchema },
);
const printedKinds: RecordKind[] = [invoices, bills, creditNotes];

/** The list of a kind of record, and each one by its id or number. */
export function recordsController(kind: RecordKind): Type {
  const isPrinted = printedKinds.includes(kind);

  @BookController('Records')
  class Records {
    constructor(@Inject(ReportService) readonly reports: ReportService) {}

    @Get(kind.path)
    @ReadRoute(`List ${kind.path.replaceAll('-', ' ')}`, pageSchema)
    list(
      @BookName() book: string,
      @ValidQuery(RecordsParameters) parameters: RecordsParameters,
    ): Promise<RecordPage<object>> {
      return listRecords(this.reports, book, kind, parameters);
    }

    @Get(`${kind.path}/:id`)
    @ApiParam({ name: 'id', type: String })
    @ReadRoute(
      `One ${titleOf(kind)}, by its id or number`,
      recordSchema,
      ...(isPrinted ? ['application/pdf'] : []),
    )
    async one(
      @BookName() book: string,
      @Param('id') id: string,
      @ValidQuery(isPrinted ? PaperParameters : MomentParameters) parameters: PaperParameters,
      @Res() reply: FastifyReply,
    ): Promise<void> {
      const source = await this.reports.source(book, momentOf(parameters));
      const record = await recordNamed(source, kind, id);
      if (parameters.format !== 'pdf')
        return void (await reply.send({ ...presented(kind, record), position: source.position }));
      const document = record as Trade | CreditNote;
      const party = await source.records.get(partiesOn(document.side), document.party);
      const { name = book, contact } = source.catalog.settings ?? {};
      const { invoicePdf } = await import('@counterfoil/printing/invoice-pdf');
      const bytes = await invoicePdf(
        { title: titleOf(kind), document, party, issuer: { name, contact } },
        parameters.paper,
      );
      const file = (record.number ?? record.id).replace(/[^\w.-]+/g, '_');
      await reply
        .type('application/pdf')
        .header('content-disposition', `attachment; filename="${file}.pdf"`)
        .send(bytes);
    }
  }
  return Object.defineProperty(Records, 'name', { value: `${kind.path}-reads` });
}

export const recordsControllers = [...masterKinds, ...documentKinds, movementSets].map(recordsController);
