import { laterOf, type IsoDate } from '@counterfoil/calendar';
import { negate, negateAmount } from '@counterfoil/money';
import type { Entry, EntryTax, Posting } from './entry';

/** The mirror of an entry. It keeps the status and tags, so that the pair nets to zero under any filter. */
export function reversalOf(id: string, original: Entry, date: IsoDate, reason?: string): Entry {
  const postings = original.postings.map((posting) => {
    const mirror: Posting = { ...posting, amount: negateAmount(posting.amount) };
    if (posting.cost !== undefined) mirror.cost = negateAmount(posting.cost);
    if (posting.date !== undefined && date !== original.date) mirror.date = laterOf(posting.date, date);
    delete mirror.assertion;
    return mirror;
  });
  const reversal: Entry = { ...original, date, postings, reverses: id };
  if (date !== original.date) delete reversal.auxDate;
  if (original.taxes !== undefined) reversal.taxes = original.taxes.map(reversedTax);
  delete reversal.origin;
  delete reversal.number;
  delete reversal.attachments;
  return reason === undefined ? reversal : { ...reversal, reason };
}

export function reversedTax(own: EntryTax): EntryTax {
  const { base, tax, selfAssessed } = own;
  return { ...own, base: negate(base), tax: negate(tax), selfAssessed: selfAssessed && negate(selfAssessed) };
}
