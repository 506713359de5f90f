import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import { ListParameters } from '../records/requests';
import type { ContractSummaryAnswer, EstimateAnswer, EstimatePage, OrderAnswer, OrderPage } from './answers';

export const orderQueries = bookRoutes('Orders and estimates', {
  listOrders: {
    endpoint: 'GET /orders',
    permission: 'read',
    summary: 'List orders',
    query: ListParameters,
    answer: json<OrderPage>(),
  },
  getOrder: {
    endpoint: 'GET /orders/:id',
    permission: 'read',
    summary: 'One order, by its id or number',
    query: MomentParameters,
    answer: json<OrderAnswer>(),
  },
  listEstimates: {
    endpoint: 'GET /estimates',
    permission: 'read',
    summary: 'List estimates',
    query: ListParameters,
    answer: json<EstimatePage>(),
  },
  getEstimate: {
    endpoint: 'GET /estimates/:id',
    permission: 'read',
    summary: 'One estimate, by its id or number',
    query: MomentParameters,
    answer: json<EstimateAnswer>(),
  },
  getContractSummary: {
    endpoint: 'GET /estimates/:id/summary',
    permission: 'read',
    summary: "A contract's estimate against what is ordered, billed, invoiced, earned and paid",
    query: MomentParameters,
    answer: json<ContractSummaryAnswer>(),
  },
});
