import { csvMedia } from '../common/answers';
import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import type {
  ChainAnswer,
  ChangeAnswer,
  ExceptionsAnswer,
  HistoryAnswer,
  LogAnswer,
  RestatementAnswer,
  SampleAnswer,
} from './answers';
import {
  ChainParameters,
  ExceptionParameters,
  LogParameters,
  RestatementParameters,
  SampleParameters,
} from './requests';

export const auditQueries = bookRoutes('Audit', {
  getRestatement: {
    endpoint: 'GET /audit/restatement',
    permission: 'audit',
    summary: "What changed a period's figures between two states of the book, by account and by entry",
    query: RestatementParameters,
    answer: json<RestatementAnswer>(),
  },
  getEntryHistory: {
    endpoint: 'GET /audit/entries/:id',
    permission: 'audit',
    summary: 'Everything that happened to an entry, with who did it and when',
    query: MomentParameters,
    answer: json<HistoryAnswer>(),
  },
  getRecordHistory: {
    endpoint: 'GET /audit/records/:kind/:id',
    permission: 'audit',
    summary: 'Every version of a document or other record, and the entries that it posted',
    parameters: { kind: { examples: ['invoice'] } },
    query: MomentParameters,
    answer: json<HistoryAnswer>(),
  },
  listExceptions: {
    endpoint: 'GET /audit/exceptions',
    permission: 'audit',
    summary: 'Back-dated entries, reversals and reopened periods, newest first',
    query: ExceptionParameters,
    answer: json<ExceptionsAnswer>(),
  },
  getLogPage: {
    endpoint: 'GET /audit/log',
    permission: 'audit',
    summary: 'A page of the log, newest first',
    query: LogParameters,
    answer: json<LogAnswer>(),
  },
  getChange: {
    endpoint: 'GET /audit/changes/:position',
    permission: 'audit',
    summary: 'What one event changed, with each field before and after',
    parameters: { position: { examples: ['1'] } },
    answer: json<ChangeAnswer>(),
  },
  drawSample: {
    endpoint: 'GET /audit/sample',
    permission: 'audit',
    summary: "A sample of a period's entries, at random or by amount, that can be drawn again",
    query: SampleParameters,
    answer: json<SampleAnswer>(),
    media: [csvMedia],
  },
  checkChain: {
    endpoint: 'GET /audit/chain',
    permission: 'audit',
    summary: 'Check the stored hash chain, a stretch at a time',
    query: ChainParameters,
    answer: json<ChainAnswer>(),
  },
});
