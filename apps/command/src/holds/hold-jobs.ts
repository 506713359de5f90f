/** The commands on holds, as HTTP and the inbox both give them. */
import type { CaptureBody, HoldBody } from '@counterfoil/contract';
import { captureHold, placeHold } from '@counterfoil/holds';
import type { UnitOfWork } from '@counterfoil/records';
import { toAmount, toPostingDraft } from '../entries/from-bodies';

export function place(work: UnitOfWork, { description = '', postings, expiresAt, ...rest }: HoldBody): void {
  placeHold(work, {
    ...rest,
    description,
    postings: postings.map(toPostingDraft),
    expiresAt: expiresAt && new Date(expiresAt).toISOString(),
  });
}

export function capture(work: UnitOfWork, id: string, { amount, date }: CaptureBody): void {
  captureHold(work, id, { amount: amount && toAmount(amount), date });
}
