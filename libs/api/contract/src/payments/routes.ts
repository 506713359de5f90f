import { ReasonBody } from '../common/document-fields';
import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import { ListParameters } from '../records/requests';
import type {
  BankAccountAnswer,
  BankAccountPage,
  PaymentAnswer,
  PaymentPage,
  ReceiptAnswer,
  ReceiptPage,
  RevaluationAnswer,
  RevaluationPage,
} from './answers';
import {
  ApplyBody,
  BankAccountBody,
  PaymentBody,
  ReceiptBody,
  RefundBody,
  RevaluationBody,
  UnapplyBody,
} from './requests';

export const paymentCommands = bookRoutes('Payments', {
  createBankAccount: {
    endpoint: 'POST /bank-accounts',
    permission: 'write',
    summary: 'Add a new bank account',
    status: 201,
    body: BankAccountBody,
    answer: json<BankAccountAnswer>(),
  },
  putBankAccount: {
    endpoint: 'PUT /bank-accounts/:id',
    permission: 'write',
    summary: 'Add or change the bank account with this id',
    body: BankAccountBody,
    answer: json<BankAccountAnswer>(),
  },
  recordPayment: {
    endpoint: 'POST /payments',
    permission: 'write',
    summary: 'Record a payment of one document, several or none',
    status: 201,
    body: PaymentBody,
    answer: json<PaymentAnswer>(),
  },
  applyPayment: {
    endpoint: 'POST /payments/:id/apply',
    permission: 'write',
    summary: 'Settle documents with what is unapplied',
    body: ApplyBody,
    answer: json<PaymentAnswer>(),
  },
  unapplyPayment: {
    endpoint: 'POST /payments/:id/unapply',
    permission: 'write',
    summary: 'Take it back from one document',
    body: UnapplyBody,
    answer: json<PaymentAnswer>(),
  },
  refundPayment: {
    endpoint: 'POST /payments/:id/refund',
    permission: 'write',
    summary: 'Pay back what is unapplied',
    body: RefundBody,
    answer: json<PaymentAnswer>(),
  },
  voidPayment: {
    endpoint: 'POST /payments/:id/void',
    permission: 'write',
    summary: 'Reverse all that it posted',
    body: ReasonBody,
    answer: json<PaymentAnswer>(),
  },
  recordReceipt: {
    endpoint: 'POST /receipts',
    permission: 'write',
    summary: 'Record money that moved with no invoice or bill',
    status: 201,
    body: ReceiptBody,
    answer: json<ReceiptAnswer>(),
  },
  voidReceipt: {
    endpoint: 'POST /receipts/:id/void',
    permission: 'write',
    summary: 'Reverse it, by default on its own date',
    body: ReasonBody,
    answer: json<ReceiptAnswer>(),
  },
  revalue: {
    endpoint: 'POST /revaluations',
    permission: 'write',
    summary: 'Revalue foreign balances at the rates of one day',
    status: 201,
    body: RevaluationBody,
    answer: json<RevaluationAnswer>(),
  },
  voidRevaluation: {
    endpoint: 'POST /revaluations/:id/void',
    permission: 'write',
    summary: 'Reverse it on its own dates',
    answer: json<RevaluationAnswer>(),
  },
});

export const paymentQueries = bookRoutes('Payments', {
  listBankAccounts: {
    endpoint: 'GET /bank-accounts',
    permission: 'read',
    summary: 'List bank accounts',
    query: ListParameters,
    answer: json<BankAccountPage>(),
  },
  getBankAccount: {
    endpoint: 'GET /bank-accounts/:id',
    permission: 'read',
    summary: 'One bank account, by its id or number',
    query: MomentParameters,
    answer: json<BankAccountAnswer>(),
  },
  listPayments: {
    endpoint: 'GET /payments',
    permission: 'read',
    summary: 'List payments',
    query: ListParameters,
    answer: json<PaymentPage>(),
  },
  getPayment: {
    endpoint: 'GET /payments/:id',
    permission: 'read',
    summary: 'One payment, by its id or number',
    query: MomentParameters,
    answer: json<PaymentAnswer>(),
  },
  listReceipts: {
    endpoint: 'GET /receipts',
    permission: 'read',
    summary: 'List receipts',
    query: ListParameters,
    answer: json<ReceiptPage>(),
  },
  getReceipt: {
    endpoint: 'GET /receipts/:id',
    permission: 'read',
    summary: 'One receipt, by its id or number',
    query: MomentParameters,
    answer: json<ReceiptAnswer>(),
  },
  listRevaluations: {
    endpoint: 'GET /revaluations',
    permission: 'read',
    summary: 'List revaluations',
    query: ListParameters,
    answer: json<RevaluationPage>(),
  },
  getRevaluation: {
    endpoint: 'GET /revaluations/:id',
    permission: 'read',
    summary: 'One revaluation, by its id or number',
    query: MomentParameters,
    answer: json<RevaluationAnswer>(),
  },
});
