import { laterOf } from '@counterfoil/calendar';
import { isNegative, isZero, type Amount } from '@counterfoil/money';
import { AssertionChecker } from './assertions';
import { balancingRules, completePostings, isBalanced, type Completion } from './balancing';
import type { Catalog } from './catalog';
import { entriesIn, type Command } from './commands';
import { entryNumberer, findEntryFault, withAccountNames } from './company/posting-rules';
import type { Entry, EntryDraft, PostingDraft } from './entry';
import type { BookEvent } from './events';
import { findFloorBreach } from './floors';
import type { BookState } from './history';
import { refuse, within, type Decision, type Refused } from './refusal';
import { reversalOf } from './reversal';

/** An entry for a sub-ledger that is not yet posted is checked, and then waits for it. */
export function postEntries(drafts: EntryDraft[], state: BookState, inBatch: boolean): Decision {
  const assertions = new AssertionChecker(state);
  const entries: Entry[] = [];
  const waiting = new Map<number, BookEvent>();
  for (const [index, written] of drafts.entries()) {
    const draft = withAccountNames(written, state.catalog);
    const placed = (refused: Refused): Refused => (inBatch ? within(`entries[${index}]`, refused) : refused);
    if (draft.postings.length < 2 && draft.postings[0]?.kind !== 'virtual') {
      return placed(refuse('too_few_postings', 'an entry needs at least two postings', 'postings'));
    }
    const completion = completeDrafts(draft.postings, state.catalog);
    if (!completion.ok) return placed(completion);
    const entry = { ...draft, postings: completion.postings };
    const waits =
      entry.subLedger !== undefined && state.catalog.get('subLedger', entry.subLedger)?.state === 'unposted';
    const failure = findEntryFault(entry, state) ?? (waits ? undefined : assertions.check(entry));
    if (failure !== undefined) return placed(failure);
    if (waits) waiting.set(index, { type: 'DraftSaved', data: { state: 'waiting', entry: draft } });
    else entries.push(entry);
  }
  const decision = record(entries, state);
  if (decision.ok) for (const [index, event] of waiting) decision.events.splice(index, 0, event);
  return decision;
}

/** Completes postings that came through the API. */
export function completeDrafts(drafts: PostingDraft[], catalog: Catalog): Completion {
  for (const [index, draft] of drafts.entries()) {
    const fault = findDraftFault(draft, drafts);
    if (fault !== undefined) return within(`postings[${index}]`, fault);
  }
  const knownPlaces = (commodity: string): number | undefined =>
    catalog.get('commodity', commodity)?.style.precision;
  return completePostings(drafts, balancingRules.api, knownPlaces);
}

export function reverseEntry(command: Command & { type: 'ReverseEntry' }, state: BookState): Decision {
  const { entryId, today, reason } = command;
  const found = findReversible(entryId, state);
  if (!found.ok) return found;
  const { entry } = found;
  if (entry.kind === 'closing')
    return refuse('closing_entry', 'a closing entry is reversed only by reopening its year');
  if (entry.document !== undefined)
    return refuse('document_entry', `this entry is undone only through its document, ${entry.document}`);
  const date = command.date ?? laterOf(state.today ?? today, entry.date);
  if (date < entry.date) {
    return refuse(
      'reversal_before_entry',
      `a reversal cannot come before the entry's date, ${entry.date}`,
      'date',
    );
  }
  const reversal = reversalOf(entryId, entry, date, reason);
  return findEntryFault(reversal, state) ?? record([reversal], state);
}

export function changeStatus(
  { entryId, change }: Command & { type: 'ChangeStatus' },
  state: BookState,
): Decision {
  const count = state.entries.get(entryId)?.entry.postings.length;
  if (count === undefined) return entryNotFound(entryId);
  if (change.posting !== undefined && change.posting >= count) {
    return refuse('no_such_posting', `the entry's postings are numbered 0 to ${count - 1}`, 'posting');
  }
  return { ok: true, events: [{ type: 'EntryStatusChanged', data: { entryId, ...change } }] };
}

export function recordImported(events: BookEvent[], state: BookState): Decision {
  const entries = entriesIn(events);
  for (const { reverses, postings, date } of entries) {
    if (!isBalanced(postings)) throw new Error(`An imported entry of ${date} does not balance`);
    const found = reverses === undefined ? undefined : findReversible(reverses, state);
    if (found?.ok === false) return found;
  }
  const numbered = entryNumberer(state.catalog);
  return (
    findImportFault(entries, state) ??
    findFloorBreach(entries, state) ?? {
      ok: true,
      events: events.map((event) =>
        event.type === 'EntryPosted' ? { ...event, data: numbered(event.data) } : event,
      ),
    }
  );
}

/** The first imported entry that a lock or a strict book's chart refuses, by its file and line. */
export function findImportFault(
  entries: Entry[],
  state: Pick<BookState, 'catalog' | 'today'>,
): Refused | undefined {
  for (const entry of entries) {
    const fault = findEntryFault(entry, state);
    const { file, line } = entry.origin ?? {};
    if (fault !== undefined)
      return refuse(
        fault.refusal.code,
        `${file === undefined ? entry.description : `${file}:${line ?? 0}`}: ${fault.refusal.detail}`,
      );
  }
  return undefined;
}

export function findPriceFault(commodity: string, price: Amount, field: string): Refused | undefined {
  if (isNegative(price.quantity)) return refuse('invalid_price', 'a price cannot be negative', field);
  if (price.commodity !== commodity) return undefined;
  return refuse('invalid_price', 'a commodity cannot be priced in itself', field);
}

function findDraftFault(draft: PostingDraft, drafts: PostingDraft[]): Refused | undefined {
  const { amount, price, totalPrice, lot } = draft;
  if (amount === undefined) {
    const kind = draft.kind ?? 'real';
    const hasPartner = (): boolean =>
      drafts.some((other) => other !== draft && (other.kind ?? 'real') === kind);
    if (price ?? totalPrice ?? lot)
      return refuse('amount_missing', 'a price or lot needs an amount', 'amount');
    if (kind !== 'virtual' && hasPartner()) return undefined;
    return refuse('amount_missing', 'this posting balances no other, so it needs an amount', 'amount');
  }
  if (price && totalPrice) return refuse('invalid_price', 'give price or totalPrice, not both', 'totalPrice');
  if (totalPrice && isZero(amount.quantity)) {
    return refuse('invalid_price', 'an amount of zero cannot have a total price', 'totalPrice');
  }
  return (
    (price && findPriceFault(amount.commodity, price, 'price')) ??
    (totalPrice && findPriceFault(amount.commodity, totalPrice, 'totalPrice')) ??
    (lot?.price && findPriceFault(amount.commodity, lot.price, 'lot.price'))
  );
}

function findReversible(entryId: string, state: BookState): { ok: true; entry: Entry } | Refused {
  const posted = state.entries.get(entryId);
  if (posted === undefined) return entryNotFound(entryId);
  if (posted.reversedBy !== undefined) {
    return refuse('already_reversed', `the entry ${entryId} was already reversed by ${posted.reversedBy}`);
  }
  if (posted.entry.reverses !== undefined) {
    return refuse('reversal_of_reversal', 'a reversal cannot be reversed; post the original entry again');
  }
  return { ok: true, entry: posted.entry };
}

function record(entries: Entry[], state: BookState): Decision {
  const events = entries
    .map(entryNumberer(state.catalog))
    .map((data): BookEvent => ({ type: 'EntryPosted', data }));
  return findFloorBreach(entries, state) ?? { ok: true, events };
}

function entryNotFound(entryId: string): Refused {
  return refuse('entry_not_found', `the book has no entry ${entryId}`);
}
