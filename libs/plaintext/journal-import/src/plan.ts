import { posix } from 'node:path';
import type { Journal, JournalItem, Place } from '@counterfoil/journal';
import {
  reversalOf,
  type BookEvent,
  type Catalog,
  type ImportCounts,
  type ImportSummary,
  type Origin,
} from '@counterfoil/ledger';
import { describeAmount } from '@counterfoil/money';
import { declarationsFor } from './declarations';
import { essenceOfPostings, type ImportRecord, type RecordKind } from './fingerprint';
import type { HeldRecord, Matching } from './match';

/** A record that is in the book but no longer in the file. */
export type MissingRecord = HeldRecord & ImportRecord;

export interface ImportChange {
  kind: RecordKind;
  change: 'edited' | 'removed';
  id: string;
  /** The record as the book has it. */
  was: string;
  /** Where its edited form is. */
  now?: Place;
}

export interface ImportPlan {
  /** In the order of the file, each made when it is asked for. The events of a step must be recorded together. */
  steps(): Iterable<BookEvent[]>;
  eventCount: number;
  /** Only an amending import may go ahead with any. */
  changes: ImportChange[];
  summary: ImportSummary;
}

export interface PlanRequest {
  journal: Journal;
  source: string;
  /** Origins name files from this one's folder, so that the log holds no one's home directory. */
  root: string;
  catalog: Catalog;
  matching: Matching;
  missing: MissingRecord[];
}

const countsOf = { entry: 'entries', price: 'prices', budget: 'budgets' } as const;

export function planImport({ journal, source, root, catalog, matching, missing }: PlanRequest): ImportPlan {
  const none = (): ImportCounts => ({ added: 0, unchanged: 0, edited: 0, removed: 0 });
  const summary = {
    source,
    dialect: journal.dialect,
    covers: matching.covers,
    entries: none(),
    prices: none(),
    budgets: none(),
  };
  const declarations = declarationsFor(journal, catalog);
  const fresh = journal.items.filter((_, index) => !matching.isHeld[index]);
  const replaced = pairEdits(fresh, missing);
  const edited = new Set(replaced.values());
  const removed = missing.filter((record) => !edited.has(record));

  const changes: ImportChange[] = [];
  for (const [index, item] of journal.items.entries()) {
    const old = replaced.get(item);
    summary[countsOf[item.kind]][matching.isHeld[index] ? 'unchanged' : old ? 'edited' : 'added']++;
    if (old !== undefined)
      changes.push({ ...changeOf(old, 'edited'), now: { file: item.file, line: item.line } });
  }
  for (const old of removed) {
    summary[countsOf[old.kind]].removed++;
    changes.push(changeOf(old, 'removed'));
  }

  const originOf = origins(source, root);
  function* steps(): Iterable<BookEvent[]> {
    for (const event of declarations) yield [event];
    for (const item of fresh) {
      const old = replaced.get(item);
      const recording = recordingOf(item, originOf(item));
      yield old === undefined ? [recording] : [withdrawalOf(old, 'edited'), recording];
    }
    for (const old of removed) yield [withdrawalOf(old, 'removed')];
  }
  return { steps, eventCount: declarations.length + fresh.length + missing.length, changes, summary };
}

/** Guesses which new record is which old one edited. It only words the report: the books come out the same. */
function pairEdits(fresh: JournalItem[], missing: MissingRecord[]): Map<JournalItem, MissingRecord> {
  const pairs = new Map<JournalItem, MissingRecord>();
  const unpaired = new Set(missing);
  for (let likeness = 0; likeness < 3 && unpaired.size > 0; likeness++) {
    const keyOf = (record: ImportRecord): string =>
      JSON.stringify([record.kind, likenessesOf(record)[likeness]]);
    const candidates = new Map<string, MissingRecord[]>();
    for (const old of [...unpaired].reverse()) {
      const alike = candidates.get(keyOf(old)) ?? [];
      candidates.set(keyOf(old), alike);
      alike.push(old);
    }
    for (const item of fresh) {
      const old = pairs.has(item) ? undefined : candidates.get(keyOf(item))?.pop();
      if (old === undefined) continue;
      pairs.set(item, old);
      unpaired.delete(old);
    }
  }
  return pairs;
}

/** Three ways in which an edit usually leaves a record recognisable, the surest first. */
function likenessesOf({ kind, data }: ImportRecord): unknown[] {
  if (kind === 'price')
    return [
      [data.date, data.commodity],
      [data.commodity, data.price],
      [data.date, data.price],
    ];
  const postings = essenceOfPostings(data.postings);
  if (kind === 'budget') return [[data.period, data.postings[0]?.account], postings, data.period];
  return [
    [data.date, data.description],
    [data.date, postings],
    [data.description, postings],
  ];
}

function origins(source: string, root: string): (place: Place) => Origin {
  const folder = posix.join(posix.dirname(root), '/');
  return ({ file, line }) => ({
    source,
    file: file.startsWith(folder) ? file.slice(folder.length) : file,
    line,
  });
}

function recordingOf({ kind, data }: JournalItem, origin: Origin): BookEvent {
  // On Node 20 this is several times quicker than adding a field to a spread.
  if (kind === 'entry') return { type: 'EntryPosted', data: Object.assign({}, data, { origin }) };
  return kind === 'price'
    ? { type: 'PriceRecorded', data: { ...data, origin } }
    : { type: 'BudgetSet', data: { ...data, origin } };
}

/** An entry is reversed on its own date, so that the book agrees with the file on every day. */
function withdrawalOf({ kind, data, id, source }: MissingRecord, change: ImportChange['change']): BookEvent {
  const origin = { source };
  if (kind === 'price') return { type: 'PriceWithdrawn', data: { priceId: id, origin } };
  if (kind === 'budget') return { type: 'BudgetWithdrawn', data: { budgetId: id, origin } };
  return {
    type: 'EntryPosted',
    data: { ...reversalOf(id, data, data.date, `${change} in the imported file`), origin },
  };
}

function changeOf(record: MissingRecord, change: ImportChange['change']): ImportChange {
  return { kind: record.kind, change, id: record.id, was: describe(record) };
}

function describe({ kind, data }: ImportRecord): string {
  if (kind === 'price') return `P ${data.date} ${data.commodity} ${describeAmount(data.price)}`;
  const [first] = data.postings;
  const heading = kind === 'budget' ? `~ ${data.period}` : `${data.date} ${data.description}`;
  return first === undefined ? heading : `${heading} (${first.account} ${describeAmount(first.amount)})`;
}
