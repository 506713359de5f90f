import type { IsoDate } from '@counterfoil/calendar';
import { reservedMovement, type EntryDraft, type PostingDraft, type Reservation } from '@counterfoil/ledger';
import { Balance, type Amount } from '@counterfoil/money';
import { datedSort, type Identified, type RecordKind } from '@counterfoil/records';

export const holdStates = ['open', 'captured', 'released', 'expired'] as const;
export type HoldState = (typeof holdStates)[number];

export interface HeldPosting extends PostingDraft {
  amount: Amount;
}

export interface Hold
  extends
    Identified,
    Pick<EntryDraft, 'date' | 'description' | 'status' | 'code' | 'note' | 'tags' | 'unit' | 'taxes'> {
  state: HoldState;
  postings: HeldPosting[];
  /** An ISO 8601 time in UTC, from which it cannot be captured. */
  expiresAt?: string;
  /** Once it is captured: the entry and its date and, if that was only a part, how much. */
  entry?: string;
  capturedOn?: IsoDate;
  captured?: Amount;
}

/** What the hold would change of each account, which is what it reserves. */
export function reservationsOf({ date, postings }: Hold): Reservation[] {
  const changes = new Map<string, Balance>();
  for (const { account, amount } of postings) {
    const change = changes.get(account) ?? new Balance();
    change.add(amount);
    changes.set(account, change);
  }
  return [...changes].flatMap(([account, change]) =>
    change.amounts().map((amount) => ({ account, date, amount })),
  );
}

export const holds: RecordKind<Hold, 'hold'> = {
  name: 'hold',
  path: 'holds',
  // Holds that are due to expire are found by their `sort`.
  columns: ({ id, date, state, expiresAt = '~', description, code, postings }) => ({
    sort: state === 'open' ? expiresAt + datedSort(date, id) : datedSort(date, id),
    date,
    state,
    text: [description, code, ...postings.map(({ account }) => account)],
  }),
  // A hold is saved twice: when it is made, and when it ends.
  reserves: (hold) => reservationsOf(hold).map((own) => reservedMovement(own, hold.state !== 'open')),
};
