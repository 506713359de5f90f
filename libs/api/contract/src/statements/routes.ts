import { statementKinds } from '@counterfoil/reports';
import { csvMedia, pdfMedia, xlsxMedia } from '../common/answers';
import { bookRoutes, json } from '../declare/route';
import type { AnyStatementAnswer, DigestAnswer, DrillAnswer, TrendAnswer } from './answers';
import {
  DigestParameters,
  DrillParameters,
  requestableStatements,
  ScopeParameters,
  StatementParameters,
} from './requests';

export const statementQueries = bookRoutes('Statements', {
  getFinancialStatement: {
    endpoint: 'GET /statements/:kind',
    permission: 'read',
    summary: 'A financial statement, or several',
    parameters: { kind: { enum: requestableStatements } },
    query: StatementParameters,
    answer: json<AnyStatementAnswer>(),
    media: ['text/plain', csvMedia, xlsxMedia, pdfMedia],
  },
  listEntriesBehindFigure: {
    endpoint: 'GET /statements/:kind/entries',
    permission: 'read',
    summary: 'The entries behind one figure of a statement, newest first',
    parameters: { kind: { enum: statementKinds } },
    query: DrillParameters,
    answer: json<DrillAnswer>(),
  },
  getTrend: {
    endpoint: 'GET /trend',
    permission: 'read',
    summary: 'Income, expenses, cash, receivables, payables and net worth for each month',
    query: ScopeParameters,
    answer: json<TrendAnswer>(),
  },
  getDigest: {
    endpoint: 'GET /digest',
    permission: 'read',
    summary: 'What each account moved in a period, by month, unit, cash-flow activity or side',
    query: DigestParameters,
    answer: json<DigestAnswer>(),
  },
});
