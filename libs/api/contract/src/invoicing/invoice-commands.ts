import { DatedBody, ReasonBody } from '../common/document-fields';
import { bookRoutes, json } from '../declare/route';
import { PayBody, ReversePaymentBody, SettleBody } from '../payments/requests';
import type { TradeAnswer } from './answers';
import { ApprovalBody, LinesBody, ProgressBody, TradeBody, WriteOffBody } from './requests';

export const invoiceCommands = bookRoutes('Invoicing', {
  createInvoice: {
    endpoint: 'POST /invoices',
    permission: 'write',
    summary: 'Add a draft invoice',
    status: 201,
    body: TradeBody,
    answer: json<TradeAnswer>(),
  },
  editInvoice: {
    endpoint: 'PUT /invoices/:id',
    permission: 'write',
    summary: 'Change a draft',
    body: TradeBody,
    answer: json<TradeAnswer>(),
  },
  addInvoiceLines: {
    endpoint: 'POST /invoices/:id/add-lines',
    permission: 'write',
    summary: 'Add lines to a draft',
    body: LinesBody,
    answer: json<TradeAnswer>(),
  },
  submitInvoice: {
    endpoint: 'POST /invoices/:id/submit',
    permission: 'write',
    summary: 'Send a draft for review',
    body: DatedBody,
    answer: json<TradeAnswer>(),
  },
  returnInvoice: {
    endpoint: 'POST /invoices/:id/return',
    permission: 'write',
    summary: 'Make it a draft again',
    body: DatedBody,
    answer: json<TradeAnswer>(),
  },
  cancelInvoice: {
    endpoint: 'POST /invoices/:id/cancel',
    permission: 'write',
    summary: 'Drop it before approval',
    body: DatedBody,
    answer: json<TradeAnswer>(),
  },
  approveInvoice: {
    endpoint: 'POST /invoices/:id/approve',
    permission: 'write',
    summary: 'Approve it, which posts it under accrual',
    body: ApprovalBody,
    answer: json<TradeAnswer>(),
  },
  setInvoiceProgress: {
    endpoint: 'POST /invoices/:id/progress',
    permission: 'write',
    summary: 'Set how much is earned',
    body: ProgressBody,
    answer: json<TradeAnswer>(),
  },
  payInvoice: {
    endpoint: 'POST /invoices/:id/pay',
    permission: 'write',
    summary: 'Record a payment of it',
    body: PayBody,
    answer: json<TradeAnswer>(),
  },
  settleInvoice: {
    endpoint: 'POST /invoices/:id/settle',
    permission: 'write',
    summary: 'Earn all of it, and pay what is open',
    body: SettleBody,
    answer: json<TradeAnswer>(),
  },
  reverseInvoicePayment: {
    endpoint: 'POST /invoices/:id/reverse-payment',
    permission: 'write',
    summary: 'Take a payment back',
    body: ReversePaymentBody,
    answer: json<TradeAnswer>(),
  },
  writeOffInvoice: {
    endpoint: 'POST /invoices/:id/write-off',
    permission: 'write',
    summary: 'Give up what is open, or part of it',
    body: WriteOffBody,
    answer: json<TradeAnswer>(),
  },
  reverseInvoiceWriteOff: {
    endpoint: 'POST /invoices/:id/reverse-write-off',
    permission: 'write',
    summary: 'Take the latest write-off back',
    body: ReasonBody,
    answer: json<TradeAnswer>(),
  },
  voidInvoice: {
    endpoint: 'POST /invoices/:id/void',
    permission: 'write',
    summary: 'Reverse all that it posted',
    body: ReasonBody,
    answer: json<TradeAnswer>(),
  },
});
