import { isIsoDate } from '@counterfoil/calendar';
import type { LedgerPlace } from '@counterfoil/reports';
import { invalidField } from '@counterfoil/service-kit';
import { digestOf } from '../cursor';

/** Every page reflects the position and the days of the first. */
export interface LedgerCursor {
  position: number;
  from: string;
  to: string;
  place: LedgerPlace;
}

const isCount = (count: unknown): boolean => Number.isSafeInteger(count) && Number(count) >= 0;
const isSum = (sum: unknown): boolean => typeof sum === 'string' && /^\d+(\.\d+)?$/.test(sum);

/** The digest covers the cursor too, so that one which was cut or edited is refused. */
const sealOf = (listing: object, cursor: LedgerCursor): string =>
  digestOf({ ...listing, at: JSON.stringify(cursor) });

export function packCursor(listing: object, cursor: LedgerCursor): string {
  return Buffer.from(JSON.stringify([sealOf(listing, cursor), cursor])).toString('base64url');
}

export function unpackCursor(listing: object, text: string): LedgerCursor {
  try {
    const [seal, cursor] = JSON.parse(Buffer.from(text, 'base64url').toString()) as [string, LedgerCursor];
    const { section, debit, credit, after = { when: cursor.from, position: 0, index: 0 } } = cursor.place;
    const isSound =
      [cursor.position, section, after.position, after.index].every(isCount) &&
      [cursor.from, cursor.to, after.when].every(isIsoDate) &&
      [debit, credit].every(isSum);
    if (isSound && seal === sealOf(listing, cursor)) return cursor;
  } catch {
    // Refused below.
  }
  throw invalidField('cursor', 'it is not the "next" of an earlier page of this listing');
}
