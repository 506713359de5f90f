import { csvMedia, pdfMedia, xlsxMedia } from '../common/answers';
import { bookRoutes, json } from '../declare/route';
import type { GeneralLedgerAnswer } from './answers';
import { GeneralLedgerParameters } from './requests';

export const generalLedgerQueries = bookRoutes('Audit', {
  getGeneralLedger: {
    endpoint: 'GET /general-ledger',
    permission: 'audit',
    summary: 'Every posting of a period by account, with opening and closing balances, and who recorded it',
    query: GeneralLedgerParameters,
    answer: json<GeneralLedgerAnswer>(),
    media: [csvMedia, xlsxMedia, pdfMedia],
  },
});
