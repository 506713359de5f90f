import { DatedBody, RatedBody, ReasonBody } from '../common/document-fields';
import { bookRoutes, json } from '../declare/route';
import { ApplyBody, RefundBody, UnapplyBody } from '../payments/requests';
import type { CreditNoteAnswer } from './answers';
import { CreditNoteBody } from './requests';

export const creditNoteCommands = bookRoutes('Invoicing', {
  createCreditNote: {
    endpoint: 'POST /credit-notes',
    permission: 'write',
    summary: 'Add a draft credit note',
    status: 201,
    body: CreditNoteBody,
    answer: json<CreditNoteAnswer>(),
  },
  editCreditNote: {
    endpoint: 'PUT /credit-notes/:id',
    permission: 'write',
    summary: 'Change a draft',
    body: CreditNoteBody,
    answer: json<CreditNoteAnswer>(),
  },
  submitCreditNote: {
    endpoint: 'POST /credit-notes/:id/submit',
    permission: 'write',
    summary: 'Send a draft for review',
    body: DatedBody,
    answer: json<CreditNoteAnswer>(),
  },
  returnCreditNote: {
    endpoint: 'POST /credit-notes/:id/return',
    permission: 'write',
    summary: 'Make it a draft again',
    body: DatedBody,
    answer: json<CreditNoteAnswer>(),
  },
  cancelCreditNote: {
    endpoint: 'POST /credit-notes/:id/cancel',
    permission: 'write',
    summary: 'Drop it before approval',
    body: DatedBody,
    answer: json<CreditNoteAnswer>(),
  },
  approveCreditNote: {
    endpoint: 'POST /credit-notes/:id/approve',
    permission: 'write',
    summary: 'Approve and post it',
    body: RatedBody,
    answer: json<CreditNoteAnswer>(),
  },
  applyCreditNote: {
    endpoint: 'POST /credit-notes/:id/apply',
    permission: 'write',
    summary: 'Settle documents with what is unapplied',
    body: ApplyBody,
    answer: json<CreditNoteAnswer>(),
  },
  unapplyCreditNote: {
    endpoint: 'POST /credit-notes/:id/unapply',
    permission: 'write',
    summary: 'Take it back from one document',
    body: UnapplyBody,
    answer: json<CreditNoteAnswer>(),
  },
  refundCreditNote: {
    endpoint: 'POST /credit-notes/:id/refund',
    permission: 'write',
    summary: 'Pay back what is unapplied',
    body: RefundBody,
    answer: json<CreditNoteAnswer>(),
  },
  voidCreditNote: {
    endpoint: 'POST /credit-notes/:id/void',
    permission: 'write',
    summary: 'Reverse all that it posted',
    body: ReasonBody,
    answer: json<CreditNoteAnswer>(),
  },
});
