import { csvMedia } from '../common/answers';
import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import { ListParameters } from '../records/requests';
import type { TaxAnswer, TaxCodeAnswer, TaxCodePage } from './answers';
import { TaxCodeBody, TaxParameters } from './requests';

export const taxCommands = bookRoutes('Tax', {
  putTaxCode: {
    endpoint: 'PUT /tax-codes/:id',
    permission: 'write',
    summary: 'Add or change the tax code with this id',
    body: TaxCodeBody,
    answer: json<TaxCodeAnswer>(),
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
    summary: 'Base and tax by code and period',
    query: TaxParameters,
    answer: json<TaxAnswer>(),
    media: [csvMedia],
  },
});
