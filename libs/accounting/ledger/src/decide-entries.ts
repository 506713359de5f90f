import { addDays, laterOf, type IsoDate } from '@counterfoil/calendar';
import { isNegative, isZero, type Amount } from '@counterfoil/money';
import { AssertionChecker } from './assertions';
import { balancedPostings, balancingRules, isBalanced } from './balancing';
import type { Catalog } from './catalog';
import { entriesIn, type Command } from './commands';
import { entryNumberer, checkEntry, withAccountNames } from './company/posting-rules';
import type { Entry, EntryDraft, Posting, PostingDraft } from './entry';
import type { BookEvent } from './events';
import type { BookState } from './history';
import { checkLimits } from './limits';
import { refuse, rewording, within } from './refusal';
import { reversalOf } from './reversal';

/** An entry for a sub-ledger that is not yet posted is checked, and then waits for it. */
export function postEntries(
  drafts: EntryDraft[],
  state: BookState,
  inBatch: boolean,
  preceding: Entry[] = [],
): BookEvent[] {
  const assertions = new AssertionChecker(state);
  const entries = [...preceding];
  for (const entry of preceding) assertions.check(entry);
  const waiting = new Map<number, BookEvent>();
  const take = (written: EntryDraft, index: number): void => {
    const draft = withAccountNames(written, state.catalog);
    if (draft.postings.length < 2 && draft.postings[0]?.kind !== 'virtual')
      refuse('too_few_postings', 'an entry needs at least two postings', 'postings');
    const entry = { ...draft, postings: completeDrafts(draft.postings, state.catalog) };
    checkEntry(entry, state);
    if (
      entry.subLedger !== undefined &&
      state.catalog.get('subLedger', entry.subLedger)?.state === 'unposted'
    ) {
      waiting.set(index, { type: 'DraftSaved', data: { state: 'waiting', entry: draft } });
      return;
    }
    assertions.check(entry);
    entries.push(entry);
  };
  for (const [index, written] of drafts.entries()) {
    if (inBatch) within('entries', index, () => take(written, index));
    else take(written, index);
  }
  const events = record(entries, state);
  for (const [index, event] of waiting) events.splice(preceding.length + index, 0, event);
  return events;
}

/** Completes postings that came through the API. */
export function completeDrafts(drafts: PostingDraft[], catalog: Catalog): Posting[] {
  for (const [index, draft] of drafts.entries()) within('postings', index, () => checkPosting(draft, drafts));
  const knownPlaces = (commodity: string): number | undefined =>
    catalog.get('commodity', commodity)?.style.precision;
  return balancedPostings(drafts, balancingRules.api, knownPlaces);
}

export function reverseEntry(command: Command & { type: 'ReverseEntry' }, state: BookState): BookEvent[] {
  return record([checkedReversal(command, state.today ?? command.today, state)], state);
}

/** The reversal falls on the entry's own day if that is open, so that the mistake shows in no period. */
export function correctEntry(command: Command & { type: 'CorrectEntry' }, state: BookState): BookEvent[] {
  const lock = state.catalog.locks.at(-1);
  const reversal = checkedReversal(command, lock && addDays(lock.date, 1), state);
  return rewording(
    () => postEntries([command.entry], state, false, [reversal]),
    (refusal) => ({ ...refusal, field: refusal.field && `entry.${refusal.field}` }),
  );
}

/** Unless it is given a date, it has the entry's or `earliest`, whichever is later. */
function checkedReversal(
  command: { entryId: string; date?: IsoDate; reason?: string },
  earliest: IsoDate | undefined,
  state: BookState,
): Entry {
  const { entryId, reason } = command;
  const entry = reversibleEntry(entryId, state);
  if (entry.kind === 'closing')
    refuse('closing_entry', 'a closing entry is reversed only by reopening its year');
  if (entry.document !== undefined)
    refuse('document_entry', `this entry is undone only through its document, ${entry.document}`);
  const date = command.date ?? laterOf(entry.date, earliest);
  if (date < entry.date) {
    refuse('reversal_before_entry', `a reversal cannot come before the entry's date, ${entry.date}`, 'date');
  }
  const reversal = reversalOf(entryId, entry, date, reason);
  checkEntry(reversal, state);
  return reversal;
}

export function changeStatus(
  { entryId, change }: Command & { type: 'ChangeStatus' },
  state: BookState,
): BookEvent[] {
  const count = state.entries.get(entryId)?.entry.postings.length;
  if (count === undefined) refuseUnknownEntry(entryId);
  if (change.posting !== undefined && change.posting >= count) {
    refuse('no_such_posting', `the entry's postings are numbered 0 to ${count - 1}`, 'posting');
  }
  return [{ type: 'EntryStatusChanged', data: { entryId, ...change } }];
}

export function recordImported(events: BookEvent[], state: BookState): BookEvent[] {
  const entries = entriesIn(events);
  for (const { reverses, postings, date } of entries) {
    if (!isBalanced(postings)) throw new Error(`An imported entry of ${date} does not balance`);
    if (reverses !== undefined) reversibleEntry(reverses, state);
  }
  checkImportedEntries(entries, state);
  checkLimits(entries, state);
  const numbered = entryNumberer(state.catalog);
  return events.map((event) =>
    event.type === 'EntryPosted' ? { ...event, data: numbered(event.data) } : event,
  );
}

/** Checks imported entries against locks and a strict book's chart. A refusal names the file and line. */
export function checkImportedEntries(entries: Entry[], state: Pick<BookState, 'catalog' | 'today'>): void {
  for (const entry of entries) {
    rewording(
      () => checkEntry(entry, state),
      ({ code, detail }) => {
        const { file, line } = entry.origin ?? {};
        return {
          code,
          detail: `${file === undefined ? entry.description : `${file}:${line ?? 0}`}: ${detail}`,
        };
      },
    );
  }
}

export function checkPrice(commodity: string, price: Amount, field: string): void {
  if (isNegative(price.quantity)) refuse('invalid_price', 'a price cannot be negative', field);
  if (price.commodity === commodity) refuse('invalid_price', 'a commodity cannot be priced in itself', field);
}

function checkPosting(draft: PostingDraft, drafts: PostingDraft[]): void {
  const { amount, price, totalPrice, lot } = draft;
  if (amount === undefined) {
    const kind = draft.kind ?? 'real';
    const hasPartner = (): boolean =>
      drafts.some((other) => other !== draft && (other.kind ?? 'real') === kind);
    if (price ?? totalPrice ?? lot) refuse('amount_missing', 'a price or lot needs an amount', 'amount');
    if (kind !== 'virtual' && hasPartner()) return;
    refuse('amount_missing', 'this posting balances no other, so it needs an amount', 'amount');
  }
  if (price && totalPrice) refuse('invalid_price', 'give price or totalPrice, not both', 'totalPrice');
  if (totalPrice && isZero(amount.quantity)) {
    refuse('invalid_price', 'an amount of zero cannot have a total price', 'totalPrice');
  }
  if (price) checkPrice(amount.commodity, price, 'price');
  if (totalPrice) checkPrice(amount.commodity, totalPrice, 'totalPrice');
  if (lot?.price) checkPrice(amount.commodity, lot.price, 'lot.price');
}

function reversibleEntry(entryId: string, state: BookState): Entry {
  const posted = state.entries.get(entryId);
  if (posted === undefined) refuseUnknownEntry(entryId);
  if (posted.reversedBy !== undefined) {
    refuse('already_reversed', `the entry ${entryId} was already reversed by ${posted.reversedBy}`);
  }
  if (posted.entry.reverses !== undefined) {
    refuse('reversal_of_reversal', 'a reversal cannot be reversed; post the original entry again');
  }
  return posted.entry;
}

function record(entries: Entry[], state: BookState): BookEvent[] {
  checkLimits(entries, state);
  return entries.map(entryNumberer(state.catalog)).map((data): BookEvent => ({ type: 'EntryPosted', data }));
}

function refuseUnknownEntry(entryId: string): never {
  refuse('entry_not_found', `the book has no entry ${entryId}`);
}
