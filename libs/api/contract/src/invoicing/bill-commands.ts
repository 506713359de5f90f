import { DatedBody, ReasonBody } from '../common/document-fields';
import { bookRoutes, json } from '../declare/route';
import { PayBody, ReversePaymentBody, SettleBody } from '../payments/requests';
import type { TradeAnswer } from './answers';
import { ApprovalBody, LinesBody, ProgressBody, TradeBody, WriteOffBody } from './requests';

export const billCommands = bookRoutes('Invoicing', {
  createBill: {
    endpoint: 'POST /bills',
    permission: 'write',
    summary: 'Add a draft bill',
    status: 201,
    body: TradeBody,
    answer: json<TradeAnswer>(),
  },
  editBill: {
    endpoint: 'PUT /bills/:id',
    permission: 'write',
    summary: 'Change a draft',
    body: TradeBody,
    answer: json<TradeAnswer>(),
  },
  addBillLines: {
    endpoint: 'POST /bills/:id/add-lines',
    permission: 'write',
    summary: 'Add lines to a draft',
    body: LinesBody,
    answer: json<TradeAnswer>(),
  },
  submitBill: {
    endpoint: 'POST /bills/:id/submit',
    permission: 'write',
    summary: 'Send a draft for review',
    body: DatedBody,
    answer: json<TradeAnswer>(),
  },
  returnBill: {
    endpoint: 'POST /bills/:id/return',
    permission: 'write',
    summary: 'Make it a draft again',
    body: DatedBody,
    answer: json<TradeAnswer>(),
  },
  cancelBill: {
    endpoint: 'POST /bills/:id/cancel',
    permission: 'write',
    summary: 'Drop it before approval',
    body: DatedBody,
    answer: json<TradeAnswer>(),
  },
  approveBill: {
    endpoint: 'POST /bills/:id/approve',
    permission: 'write',
    summary: 'Approve it, which posts it under accrual',
    body: ApprovalBody,
    answer: json<TradeAnswer>(),
  },
  setBillProgress: {
    endpoint: 'POST /bills/:id/progress',
    permission: 'write',
    summary: 'Set how much is earned',
    body: ProgressBody,
    answer: json<TradeAnswer>(),
  },
  payBill: {
    endpoint: 'POST /bills/:id/pay',
    permission: 'write',
    summary: 'Record a payment of it',
    body: PayBody,
    answer: json<TradeAnswer>(),
  },
  settleBill: {
    endpoint: 'POST /bills/:id/settle',
    permission: 'write',
    summary: 'Earn all of it, and pay what is open',
    body: SettleBody,
    answer: json<TradeAnswer>(),
  },
  reverseBillPayment: {
    endpoint: 'POST /bills/:id/reverse-payment',
    permission: 'write',
    summary: 'Take a payment back',
    body: ReversePaymentBody,
    answer: json<TradeAnswer>(),
  },
  writeOffBill: {
    endpoint: 'POST /bills/:id/write-off',
    permission: 'write',
    summary: 'Give up what is open, or part of it',
    body: WriteOffBody,
    answer: json<TradeAnswer>(),
  },
  reverseBillWriteOff: {
    endpoint: 'POST /bills/:id/reverse-write-off',
    permission: 'write',
    summary: 'Take the latest write-off back',
    body: ReasonBody,
    answer: json<TradeAnswer>(),
  },
  voidBill: {
    endpoint: 'POST /bills/:id/void',
    permission: 'write',
    summary: 'Reverse all that it posted',
    body: ReasonBody,
    answer: json<TradeAnswer>(),
  },
});
