/**
 * We date our own documents by approving them. A vendor's document already has a date, which fixes its terms
 * and its tax whenever we come to post it.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import type { OpenItem } from '@counterfoil/open-items';

type Dates = Pick<OpenItem, 'side' | 'date' | 'isUndated'>;

export const undatedMark = (side: OpenItem['side'], given: IsoDate | undefined): Pick<Dates, 'isUndated'> =>
  side === 'purchase' && given === undefined ? { isUndated: true } : {};

export function dateOnApproval(document: Dates, postingDate: IsoDate): void {
  if (document.side === 'sale' || document.isUndated) document.date = postingDate;
  delete document.isUndated;
}

/** The day on which a draft is posted by the request that saves it, or undefined if it stays a draft. */
export function postedAtOnce(
  { side, date }: Dates,
  { approve, postingDate }: { approve?: boolean; postingDate?: IsoDate },
): IsoDate | undefined {
  if (postingDate !== undefined && !approve)
    refuse('invalid_request', 'it goes with approve; a later approval takes its own date', 'postingDate');
  if (postingDate !== undefined && side === 'sale')
    refuse('invalid_request', 'our own documents are posted on their date', 'postingDate');
  return approve ? (postingDate ?? date) : undefined;
}
