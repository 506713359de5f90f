import { DatedBody } from '../common/document-fields';
import { bookRoutes, json } from '../declare/route';
import type { EstimateAnswer } from './answers';
import { EstimateBody, EstimateLinesBody } from './requests';

export const estimateCommands = bookRoutes('Orders and estimates', {
  createEstimate: {
    endpoint: 'POST /estimates',
    permission: 'write',
    summary: 'Add a draft estimate',
    status: 201,
    body: EstimateBody,
    answer: json<EstimateAnswer>(),
  },
  editEstimate: {
    endpoint: 'PUT /estimates/:id',
    permission: 'write',
    summary: 'Change a draft',
    body: EstimateBody,
    answer: json<EstimateAnswer>(),
  },
  addEstimateLines: {
    endpoint: 'POST /estimates/:id/add-lines',
    permission: 'write',
    summary: 'Add lines to a draft',
    body: EstimateLinesBody,
    answer: json<EstimateAnswer>(),
  },
  submitEstimate: {
    endpoint: 'POST /estimates/:id/submit',
    permission: 'write',
    summary: 'Send a draft for review',
    body: DatedBody,
    answer: json<EstimateAnswer>(),
  },
  returnEstimate: {
    endpoint: 'POST /estimates/:id/return',
    permission: 'write',
    summary: 'Make it a draft again',
    body: DatedBody,
    answer: json<EstimateAnswer>(),
  },
  cancelEstimate: {
    endpoint: 'POST /estimates/:id/cancel',
    permission: 'write',
    summary: 'Drop it before approval',
    body: DatedBody,
    answer: json<EstimateAnswer>(),
  },
  approveEstimate: {
    endpoint: 'POST /estimates/:id/approve',
    permission: 'write',
    summary: 'Make it a contract',
    body: DatedBody,
    answer: json<EstimateAnswer>(),
  },
  completeEstimate: {
    endpoint: 'POST /estimates/:id/complete',
    permission: 'write',
    summary: 'End the contract as done',
    body: DatedBody,
    answer: json<EstimateAnswer>(),
  },
  voidEstimate: {
    endpoint: 'POST /estimates/:id/void',
    permission: 'write',
    summary: 'End a contract that nothing is bound to',
    body: DatedBody,
    answer: json<EstimateAnswer>(),
  },
});
