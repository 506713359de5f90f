import { csvMedia, pdfMedia, xlsxMedia } from '../common/answers';
import { ReasonBody } from '../common/document-fields';
import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import { ListParameters } from '../records/requests';
import type {
  FiledReturnAnswer,
  TaxAnswer,
  TaxCodeAnswer,
  TaxCodePage,
  TaxEntriesAnswer,
  TaxReturnAnswer,
  TaxReturnPage,
} from './answers';
import { TaxCodeBody, TaxEntriesParameters, TaxParameters, TaxReturnBody } from './requests';

export const taxCommands = bookRoutes('Tax', {
  putTaxCode: {
    endpoint: 'PUT /tax-codes/:id',
    permission: 'write',
    summary: 'Add or change the tax code with this id',
    body: TaxCodeBody,
    answer: json<TaxCodeAnswer>(),
  },
  fileTaxReturn: {
    endpoint: 'POST /tax-returns',
    permission: 'write',
    summary: 'File the tax of a period. What is entered for it afterwards appears in the next one',
    status: 201,
    body: TaxReturnBody,
    answer: json<TaxReturnAnswer>(),
  },
  voidTaxReturn: {
    endpoint: 'POST /tax-returns/:id/void',
    permission: 'write',
    summary: 'Withdraw the latest return, so that its period can be filed again',
    body: ReasonBody,
    answer: json<TaxReturnAnswer>(),
  },
});

export const taxQueries = bookRoutes('Tax', {
  listTaxCodes: {
    endpoint: 'GET /tax-codes',
    permission: 'read',
    summary: 'List tax codes',
    query: ListParameters,
    answer: json<TaxCodePage>(),
  },
  getTaxCode: {
    endpoint: 'GET /tax-codes/:id',
    permission: 'read',
    summary: 'One tax code, by its id or number',
    query: MomentParameters,
    answer: json<TaxCodeAnswer>(),
  },
  getTaxReport: {
    endpoint: 'GET /tax',
    permission: 'read',
    summary: 'Base and tax by code and period, with uncoded tax, withheld tax and returns paid',
    query: TaxParameters,
    answer: json<TaxAnswer>(),
    media: [csvMedia, xlsxMedia, pdfMedia],
  },
  listTaxEntries: {
    endpoint: 'GET /tax/entries',
    permission: 'read',
    summary: 'The entries behind a figure of the tax report',
    query: TaxEntriesParameters,
    answer: json<TaxEntriesAnswer>(),
    media: [csvMedia],
  },
  listTaxReturns: {
    endpoint: 'GET /tax-returns',
    permission: 'read',
    summary: 'List the tax returns that were filed',
    query: ListParameters,
    answer: json<TaxReturnPage>(),
  },
  getTaxReturn: {
    endpoint: 'GET /tax-returns/:id',
    permission: 'read',
    summary: 'One tax return, with its figures as they were filed',
    query: MomentParameters,
    answer: json<FiledReturnAnswer>(),
  },
});
