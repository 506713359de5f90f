/** Units, sub-ledgers, and entries that do not count yet. */
import { Catalog } from '../catalog';
import { completeDrafts, postEntries } from '../decide-entries';
import type { EntryDraft } from '../entry';
import type { BookEvent } from '../events';
import type { BookState } from '../history';
import { patched, type Patch } from '../patch';
import { refuse, within } from '../refusal';
import { checkAgainstChart, checkLocks, checkUnitAndSubLedger, withAccountNames } from './posting-rules';
import type { Batch, Draft, DraftAction, SubLedger, Unit } from './records';

export function declareUnit(prefix: string, patch: Patch<Unit>, catalog: Catalog): BookEvent[] {
  const unit = patched(catalog.get('unit', prefix), patch);
  for (let parent = unit.parent; parent !== undefined; parent = catalog.get('unit', parent)?.parent) {
    if (parent === prefix || !catalog.get('unit', parent))
      refuse('unknown_unit', 'the parent must be another unit that is not under this one', 'parent');
  }
  return [{ type: 'UnitDeclared', data: { prefix, unit } }];
}

export function findSubLedger(name: string, catalog: Catalog): string | undefined {
  return catalog.get('subLedger', name)
    ? name
    : [...catalog.all('subLedger')].find(([, { externalId }]) => externalId === name)?.[0];
}

export function draftsIn(subLedger: string, catalog: Catalog): [string, Draft][] {
  return [...catalog.all('draft')].filter(([, { entry }]) => entry.subLedger === subLedger);
}

/** Posting a sub-ledger posts the entries that wait for it: all of them, or none if one is refused. */
export function declareSubLedger(id: string, patch: Patch<SubLedger>, state: BookState): BookEvent[] {
  const { catalog } = state;
  const known = catalog.get('subLedger', id);
  const was = known?.state ?? 'unposted';
  const subLedger = patched<SubLedger>(known ?? { state: was }, patch);
  if (
    (subLedger.state === 'unposted' && was !== 'unposted') ||
    (subLedger.state === 'locked' && was === 'unposted')
  )
    refuse('wrong_state', `a sub-ledger that is ${was} cannot become ${subLedger.state}`, 'state');
  if (subLedger.externalId !== undefined && (findSubLedger(subLedger.externalId, catalog) ?? id) !== id)
    refuse('duplicate_external_id', 'another sub-ledger has this external id', 'externalId');
  const declared: BookEvent = { type: 'SubLedgerDeclared', data: { id, subLedger } };
  const waiting =
    was === 'unposted' && subLedger.state === 'posted'
      ? draftsIn(id, catalog).filter(([, draft]) => draft.state === 'waiting')
      : [];
  if (waiting.length === 0) return [declared];
  const posted = postEntries(
    waiting.map(([, { entry }]) => entry),
    { ...state, catalog: withSubLedgers(catalog, new Map([[id, subLedger]])) },
    true,
  );
  return [
    declared,
    ...posted,
    ...waiting.map(([draftId]): BookEvent => ({ type: 'DraftRemoved', data: { draftId } })),
  ];
}

export function discardSubLedger(id: string, catalog: Catalog): BookEvent[] {
  const state = catalog.get('subLedger', id)?.state;
  if (state === undefined) refuse('unknown_sub_ledger', `the book has no sub-ledger ${id}`);
  if (state !== 'unposted') refuse('wrong_state', 'only an unposted sub-ledger can be discarded');
  return [
    ...draftsIn(id, catalog).map(([draftId]): BookEvent => ({ type: 'DraftRemoved', data: { draftId } })),
    { type: 'SubLedgerDeclared', data: { id } },
  ];
}

export function saveDraft(draftId: string | undefined, entry: EntryDraft, catalog: Catalog): BookEvent[] {
  const state = draftId === undefined ? 'draft' : catalog.get('draft', draftId)?.state;
  if (state !== 'draft') refuseDraftState(draftId ?? '', state, 'edited');
  checkUnitAndSubLedger(entry, catalog);
  return [{ type: 'DraftSaved', data: { draftId, state, entry: withAccountNames(entry, catalog) } }];
}

export function changeDraft(draftId: string, action: DraftAction, state: BookState): BookEvent[] {
  const { catalog } = state;
  const draft = catalog.get('draft', draftId);
  const allowed = { lock: ['draft'], unlock: ['locked'], post: ['draft', 'locked'], discard: ['draft'] }[
    action
  ];
  if (draft === undefined || !allowed.includes(draft.state))
    refuseDraftState(draftId, draft?.state, `${action}ed`);
  const { entry } = draft;
  const removed: BookEvent = { type: 'DraftRemoved', data: { draftId } };
  if (action === 'discard') return [removed];
  if (action === 'post') return [...postEntries([entry], state, false), removed];
  checkUnitAndSubLedger(entry, catalog);
  if (action === 'lock') checkReadyToPost(entry, catalog);
  else checkLocks(entry, catalog);
  return [{ type: 'DraftSaved', data: { draftId, state: action === 'lock' ? 'locked' : 'draft', entry } }];
}

/** Records every entry or none. An entry that stays a draft must still be ready to post. */
export function commitBatch(
  { entries, isStrict, postsSubLedgers, postsEntries }: Batch,
  state: BookState,
): BookEvent[] {
  const made = new Map<string, SubLedger>();
  const placed: EntryDraft[] = [];
  for (const [index, entry] of entries.entries()) {
    const name = entry.subLedger;
    const id = name === undefined ? undefined : findSubLedger(name, state.catalog);
    if (name !== undefined && id === undefined) {
      if (isStrict)
        refuse('unknown_sub_ledger', `the book has no sub-ledger ${name}`, `entries[${index}].subLedger`);
      made.set(name, { externalId: name, state: postsSubLedgers ? 'posted' : 'unposted' });
    }
    placed.push(withAccountNames({ ...entry, subLedger: id ?? name }, state.catalog));
  }
  const catalog = withSubLedgers(state.catalog, made);
  const events = [...made].map(([id, subLedger]): BookEvent => ({
    type: 'SubLedgerDeclared',
    data: { id, subLedger },
  }));
  if (postsEntries) return [...events, ...postEntries(placed, { ...state, catalog }, true)];
  for (const [index, entry] of placed.entries()) {
    within('entries', index, () => {
      checkUnitAndSubLedger(entry, catalog);
      checkLocks(entry, catalog);
      checkReadyToPost(entry, catalog);
    });
    events.push({ type: 'DraftSaved', data: { state: 'draft', entry } });
  }
  return events;
}

function withSubLedgers(catalog: Catalog, subLedgers: Map<string, SubLedger>): Catalog {
  return new Catalog([
    ...catalog.toChanges(),
    ...[...subLedgers].map(([name, value]) => ({ kind: 'subLedger', name, value }) as const),
  ]);
}

function checkReadyToPost(entry: EntryDraft, catalog: Catalog): void {
  if (entry.postings.length < 2)
    refuse('too_few_postings', 'an entry needs at least two postings', 'postings');
  const postings = completeDrafts(entry.postings, catalog);
  if (catalog.settings?.strict) checkAgainstChart({ ...entry, postings }, catalog);
}

function refuseDraftState(draftId: string, state: Draft['state'] | undefined, done: string): never {
  if (state === undefined) refuse('draft_not_found', `the book has no draft ${draftId}`);
  refuse('wrong_state', `an entry in the state "${state}" cannot be ${done}`);
}
