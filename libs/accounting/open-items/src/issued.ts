import type { BookSettings } from '@counterfoil/ledger';
import type { Party } from '@counterfoil/records';
import type { IssuedDetails } from './trade';

/** Whole, so that every detail is kept, but for what no document shows and may be large. */
export function issuedDetails(party: Party, settings: BookSettings = {}): IssuedDetails {
  const details: { party: Party; book: BookSettings } = { party: { ...party }, book: { ...settings } };
  delete details.party.data;
  delete details.book.ratioBands;
  delete details.book.numberPrefixes;
  delete details.book.logo;
  delete details.book.defaultNote;
  return details;
}
