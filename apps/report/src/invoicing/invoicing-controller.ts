import {
  invoicingQueries as routes,
  type CreditNoteAnswer,
  type CreditNotePage,
  type TradeAnswer,
  type TradePage,
} from '@counterfoil/contract';
import { bills, creditNotes, invoices } from '@counterfoil/open-items';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordReads } from '../records/record-reads';
import { DocumentPrinter } from './document-printer';

@Controller()
export class InvoicingController implements Serves<typeof routes> {
  constructor(
    @Inject(RecordReads) private readonly records: RecordReads,
    @Inject(DocumentPrinter) private readonly printer: DocumentPrinter,
  ) {}

  @Route(routes.listInvoices)
  listInvoices(@Valid() { book, query }: Input<typeof routes.listInvoices>): Promise<TradePage> {
    return this.records.list(book, invoices, query);
  }

  @Route(routes.getInvoice)
  getInvoice(
    @Valid() { book, id, query, reply }: Input<typeof routes.getInvoice>,
  ): Promise<TradeAnswer | void> {
    if (query.format && query.format !== 'json') return this.printer.send(reply, book, invoices, id, query);
    return this.records.one(book, invoices, id, query);
  }

  @Route(routes.listBills)
  listBills(@Valid() { book, query }: Input<typeof routes.listBills>): Promise<TradePage> {
    return this.records.list(book, bills, query);
  }

  @Route(routes.getBill)
  getBill(@Valid() { book, id, query, reply }: Input<typeof routes.getBill>): Promise<TradeAnswer | void> {
    if (query.format && query.format !== 'json') return this.printer.send(reply, book, bills, id, query);
    return this.records.one(book, bills, id, query);
  }

  @Route(routes.listCreditNotes)
  listCreditNotes(@Valid() { book, query }: Input<typeof routes.listCreditNotes>): Promise<CreditNotePage> {
    return this.records.list(book, creditNotes, query);
  }

  @Route(routes.getCreditNote)
  getCreditNote(
    @Valid() { book, id, query, reply }: Input<typeof routes.getCreditNote>,
  ): Promise<CreditNoteAnswer | void> {
    if (query.format && query.format !== 'json')
      return this.printer.send(reply, book, creditNotes, id, query);
    return this.records.one(book, creditNotes, id, query);
  }
}
