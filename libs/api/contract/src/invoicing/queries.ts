import { pdfMedia, xmlMedia } from '../common/answers';
import { bookRoutes, json } from '../declare/route';
import { ListParameters } from '../records/requests';
import type { CreditNoteAnswer, CreditNotePage, TradeAnswer, TradePage } from './answers';
import { DocumentParameters, PaperParameters } from './requests';

export const invoicingQueries = bookRoutes('Invoicing', {
  listInvoices: {
    endpoint: 'GET /invoices',
    permission: 'read',
    summary: 'List invoices',
    query: ListParameters,
    answer: json<TradePage>(),
  },
  getInvoice: {
    endpoint: 'GET /invoices/:id',
    permission: 'read',
    summary: 'One invoice, by its id or number',
    query: DocumentParameters,
    answer: json<TradeAnswer>(),
    media: [pdfMedia, xmlMedia],
  },
  listBills: {
    endpoint: 'GET /bills',
    permission: 'read',
    summary: 'List bills',
    query: ListParameters,
    answer: json<TradePage>(),
  },
  getBill: {
    endpoint: 'GET /bills/:id',
    permission: 'read',
    summary: 'One bill, by its id or number',
    query: PaperParameters,
    answer: json<TradeAnswer>(),
    media: [pdfMedia],
  },
  listCreditNotes: {
    endpoint: 'GET /credit-notes',
    permission: 'read',
    summary: 'List credit notes',
    query: ListParameters,
    answer: json<CreditNotePage>(),
  },
  getCreditNote: {
    endpoint: 'GET /credit-notes/:id',
    permission: 'read',
    summary: 'One credit note, by its id or number',
    query: DocumentParameters,
    answer: json<CreditNoteAnswer>(),
    media: [pdfMedia, xmlMedia],
  },
});
