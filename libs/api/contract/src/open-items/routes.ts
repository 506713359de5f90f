import { csvMedia, pdfMedia, xlsxMedia } from '../common/answers';
import { DaysParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import type { AgingAnswer, OpeningItemAnswer, PartyStatementAnswer } from './answers';
import { AgingParameters, OpeningItemBody } from './requests';

export const openItemCommands = bookRoutes('Receivables and payables', {
  addOpeningItem: {
    endpoint: 'POST /opening-items',
    permission: 'write',
    summary: 'Give a customer or vendor to an opening balance that receivables or payables already hold',
    status: 201,
    body: OpeningItemBody,
    answer: json<OpeningItemAnswer>(),
  },
});

export const openItemQueries = bookRoutes('Receivables and payables', {
  getAging: {
    endpoint: 'GET /aging',
    permission: 'read',
    summary: 'What customers owe, or vendors are owed, by how late it is',
    query: AgingParameters,
    answer: json<AgingAnswer>(),
    media: [csvMedia, xlsxMedia, pdfMedia],
  },
  getCustomerStatement: {
    endpoint: 'GET /customers/:id/statement',
    permission: 'read',
    summary: "A customer's opening balance, documents, payments and closing balance",
    query: DaysParameters,
    answer: json<PartyStatementAnswer>(),
  },
  getVendorStatement: {
    endpoint: 'GET /vendors/:id/statement',
    permission: 'read',
    summary: "A vendor's opening balance, documents, payments and closing balance",
    query: DaysParameters,
    answer: json<PartyStatementAnswer>(),
  },
});
