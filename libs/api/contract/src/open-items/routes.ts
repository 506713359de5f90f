import { csvMedia } from '../common/answers';
import { DaysParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import type { AgingAnswer, PartyStatementAnswer } from './answers';
import { AgingParameters } from './requests';

export const openItemQueries = bookRoutes('Receivables and payables', {
  getAging: {
    endpoint: 'GET /aging',
    permission: 'read',
    summary: 'What customers owe, or vendors are owed, by how late it is',
    query: AgingParameters,
    answer: json<AgingAnswer>(),
    media: [csvMedia],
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
