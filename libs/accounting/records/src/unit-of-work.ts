import type { IsoDate } from '@counterfoil/calendar';
import {
  completeDrafts,
  movementOf,
  particularMovements,
  refuse,
  Timeline,
  type BookEvent,
  type Catalog,
  type Entry,
  type EntryDraft,
  type PostedEntry,
  type RecordAction,
  type RecordKindName,
  type Remarks,
  type ReservedMovement,
} from '@counterfoil/ledger';
import { declarationsFor } from './accounts';
import { foldIndex, keyIndex, recordIndex, type Index, type IndexFact } from './index-facts';
import { titleOf, type Identified, type IndexEntry, type RecordKind } from './kind';

export interface Fetched {
  indexes: Map<string, Index>;
  entries: Map<string, PostedEntry | undefined>;
  timelines: Map<string, Timeline>;
}

export type Wanted = Partial<Record<keyof Fetched, string[]>>;

export interface JobContext {
  catalog: Catalog;
  today: IsoDate;
  /** An ISO 8601 time in UTC. A trial that records nothing may leave it out. */
  now?: string;
  /** The position of the book's last event. */
  position: number;
  newEventId(position: number): string;
  fetched: Fetched;
  cachedIndex?(name: string): Index | undefined;
  /** What the same command has decided before this job. The catalog and `position` already include it. */
  unrecorded?: { indexEntries: IndexEntry[]; entries: Map<string, Entry> };
}

/** Stops a job that looks at something which has not been fetched. */
export class Missing extends Error {
  constructor(readonly wanted: Wanted) {
    // Nobody reads its stack, and noting that takes longer than most jobs do.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super('A job needs more of the book');
    Error.stackTraceLimit = stackTraceLimit;
  }
}

export type DocumentEntry = EntryDraft & Pick<Entry, 'document' | 'payment' | 'reason' | 'reverses'>;
export type Step = { id: string; entry: DocumentEntry } | { id: string; event: BookEvent };

export function indexEntriesOf<Kept extends Identified>(kind: RecordKind<Kept>, record: Kept): IndexEntry[] {
  const { id, number, externalId, source } = record;
  const indexEntries: IndexEntry[] = [
    [recordIndex(kind.name, id), '', record],
    ...(kind.indexEntries?.(record) ?? []),
  ];
  if (number !== undefined) indexEntries.push([numberIndex(kind, number), id, true]);
  if (externalId !== undefined) indexEntries.push([externalIndex(kind, source, externalId), id, true]);
  return indexEntries;
}

export const numberIndex = (kind: Pick<RecordKind, 'name'>, number: string): string =>
  keyIndex(kind.name, 'number', number);
export const externalIndex = (
  kind: Pick<RecordKind, 'name'>,
  source: string | undefined,
  id: string,
): string => keyIndex(kind.name, 'external', source, id);

/**
 * One command's view of a book, with the changes that it has made so far. They are recorded together or not
 * at all.
 */
export class UnitOfWork {
  /** The inbox message that new documents come from. */
  messageId?: string;
  readonly catalog: Catalog;
  readonly today: IsoDate;
  readonly steps: Step[] = [];
  readonly reserving: ReservedMovement[] = [];
  /** The indexes that it has taken to be empty, without having seen them. */
  readonly presumed = new Map<string, Index>();
  private readonly written = new Map<string, IndexFact[]>();
  private readonly merged = new Map<string, Index>();
  private readonly declared = new Set<string>();
  private readonly idCounts = new Map<string, number>();
  private readonly counters = new Map<string, number>();
  private readonly counted = new Map<string, { series: string; last: number }>();
  private remarks: Remarks = {};
  private readonly consequences: (() => unknown)[] = [];
  private isConcluding = false;

  constructor(private readonly context: JobContext) {
    this.catalog = context.catalog;
    this.today = context.today;
    this.write(context.unrecorded?.indexEntries ?? []);
  }

  /** The position of the book's last event before this command. */
  get position(): number {
    return this.context.position;
  }

  get now(): string {
    return this.context.now ?? `${this.today}T00:00:00.000Z`;
  }

  /** Asks for many things at once. Looking them up one by one would run the job again for each. */
  need({ indexes = [], entries = [], timelines = [] }: Wanted): void {
    const { fetched } = this.context;
    const wanted = {
      indexes: indexes.filter((name) => this.stored(name) === undefined),
      entries: entries.filter((id) => !fetched.entries.has(id)),
      timelines: timelines.filter((account) => !fetched.timelines.has(account)),
    };
    if (wanted.indexes.length + wanted.entries.length + wanted.timelines.length > 0)
      throw new Missing(wanted);
  }

  /**
   * Goes on as if these indexes were empty, as they nearly always are, instead of stopping to fetch them. They are
   * fetched when the job has ended, and it is run again if one was not.
   */
  presumeEmpty(...indexes: string[]): void {
    for (const name of indexes) if (this.stored(name) === undefined) this.presumed.set(name, new Map());
  }

  needRecords(kind: RecordKind, ids: Iterable<string | undefined>): void {
    this.need({ indexes: [...ids].flatMap((id) => (id === undefined ? [] : recordIndex(kind.name, id))) });
  }

  index<Value = unknown>(name: string): ReadonlyMap<string, Value> {
    const stored = this.stored(name);
    if (stored === undefined) throw new Missing({ indexes: [name] });
    const facts = this.written.get(name);
    if (facts === undefined) return stored as Map<string, Value>;
    const into = this.merged.get(name) ?? new Map(stored);
    this.merged.set(name, foldIndex(name, facts.splice(0), { into }));
    return into as Map<string, Value>;
  }

  entry(id: string): PostedEntry | undefined {
    const entry = this.context.unrecorded?.entries.get(id);
    if (entry !== undefined) return { entry };
    this.need({ entries: [id] });
    return this.context.fetched.entries.get(id);
  }

  timeline(account: string): Timeline {
    const timeline = this.context.fetched.timelines.get(account);
    if (timeline === undefined) throw new Missing({ timelines: [account] });
    return timeline;
  }

  /** The account's recorded timeline, and that of the entries which the command has decided so far. */
  timelinesOf(account: string): Timeline[] {
    const own = this.steps.flatMap((step): Entry[] =>
      'entry' in step && step.entry.postings.some((posting) => posting.account === account)
        ? [{ ...step.entry, postings: completeDrafts(step.entry.postings, this.catalog) }]
        : [],
    );
    const added = [...(this.context.unrecorded?.entries.values() ?? []), ...own].flatMap((entry) =>
      entry.postings.flatMap((posting) =>
        posting.account === account
          ? [movementOf(entry, posting), ...particularMovements(entry, posting)]
          : [],
      ),
    );
    return [this.timeline(account), new Timeline(added)];
  }

  /** The record itself, which must not be changed; `copyOf` gives one that may be. */
  get<Kept extends Identified>(kind: RecordKind<Kept>, id: string): Kept | undefined {
    return this.index<Kept>(recordIndex(kind.name, id)).get('');
  }

  /** The records that an index names. One whose key has changed may still be among them. */
  listed<Kept extends Identified>(kind: RecordKind<Kept>, index: string): Kept[] {
    const ids = [...this.index(index).keys()];
    this.needRecords(kind, ids);
    return ids.flatMap((id) => this.get(kind, id) ?? []);
  }

  withExternalId<Kept extends Identified>(
    kind: RecordKind<Kept>,
    source: string | undefined,
    id: string,
  ): Kept | undefined {
    return this.listed(kind, externalIndex(kind, source, id)).find(
      (record) => record.source === source && record.externalId === id,
    );
  }

  /**
   * The record with this id or number, which must not be changed. Pass `field` if the name came from the request's body: a
   * missing record is then `unknown_record`, and otherwise `record_not_found`.
   */
  named<Kept extends Identified>(kind: RecordKind<Kept>, name: string, field?: string): Kept {
    const byId = this.get(kind, name);
    const [record, other] = byId ? [byId] : this.listed(kind, numberIndex(kind, name));
    if (other !== undefined)
      refuse('ambiguous_number', `several have the number ${name}; give the id`, field);
    if (record !== undefined) return record;
    return refuse(
      field ? 'unknown_record' : 'record_not_found',
      `the book has no ${titleOf(kind)} ${name}`,
      field,
    );
  }

  copyOf<Kept extends Identified>(kind: RecordKind<Kept>, name: string, field?: string): Kept {
    return copy(this.named(kind, name, field));
  }

  newId({ name }: Pick<RecordKind, 'name'>): string {
    const count = (this.idCounts.get(name) ?? 0) + 1;
    this.idCounts.set(name, count);
    return `${name}-${this.context.position + 1}${count > 1 ? `-${count}` : ''}`;
  }

  /** The next of a series. It is used up when the record is saved. */
  count(series: string, kind: Pick<RecordKind, 'name'>, id: string): number {
    const last = (this.counters.get(series) ?? this.catalog.get('counter', series) ?? 0) + 1;
    this.counters.set(series, last);
    this.counted.set(recordIndex(kind.name, id), { series, last });
    return last;
  }

  /** Keeps a command's reason and override with each record that it goes on to save. */
  remark({ reason, force }: { reason?: string; force?: boolean }): void {
    this.remarks = { ...(reason !== undefined && { reason }), ...(force && { force }) };
  }

  /** Puts off work on other records until the command has saved its own. None of it becomes the command's answer. */
  afterwards(consequence: () => unknown): void {
    this.consequences.push(consequence);
  }

  conclude(): void {
    this.isConcluding = true;
    for (const consequence of this.consequences) consequence();
  }

  /** The last record that a job saves is its answer. */
  save<Kept extends Identified, Name extends RecordKindName>(
    kind: RecordKind<Kept, Name>,
    changed: Kept,
    action: RecordAction<NoInfer<Name>>,
  ): void {
    const { id, externalId, source } = changed;
    const other = externalId === undefined ? undefined : this.withExternalId(kind, source, externalId);
    if (other !== undefined && other.id !== id)
      refuse(
        'duplicate_external_id',
        `${other.number ?? other.id} already has this external id`,
        'externalId',
      );
    const record = copy(changed);
    const counted = this.counted.get(recordIndex(kind.name, id));
    this.counted.delete(recordIndex(kind.name, id));
    const isConsequence = this.isConcluding || undefined;
    this.record({
      type: 'RecordChanged',
      data: { kind: kind.name, id, action, record, counted, isConsequence, ...this.remarks },
    });
    this.write(indexEntriesOf(kind, record));
    if (kind.reserves) this.reserving.push(...kind.reserves(record));
  }

  /** Returns the entry's id. It is checked against the book's rules when the job ends. */
  post(entry: DocumentEntry): string {
    for (const data of entry.postings.flatMap(({ account }) => declarationsFor(account, this.catalog))) {
      if (!this.declared.has(data.account)) this.record({ type: 'AccountDeclared', data });
      this.declared.add(data.account);
    }
    const id = this.nextEventId();
    this.steps.push({ id, entry });
    return id;
  }

  /** Records an event as it is, and returns its id. */
  record(event: BookEvent): string {
    const id = this.nextEventId();
    this.steps.push({ id, event });
    return id;
  }

  /** The day of an action: today, unless it is given. */
  openDate(date: IsoDate = this.today, field = 'date'): IsoDate {
    const lock = this.catalog.locks.at(-1);
    if (lock !== undefined && date <= lock.date)
      refuse('period_locked', `${date} is in a locked period, which ends on ${lock.date}`, field);
    if (this.catalog.settings?.strict && date > this.today)
      refuse('future_date', `a strict book takes nothing dated after today, ${this.today}`, field);
    return date;
  }

  private write(indexEntries: IndexEntry[]): void {
    for (const [index, member, value] of indexEntries) {
      const facts = this.written.get(index) ?? [];
      facts.push([member, value]);
      this.written.set(index, facts);
    }
  }

  private nextEventId(): string {
    return this.context.newEventId(this.context.position + this.steps.length + 1);
  }

  /** Copies a cached index into `fetched`, because the cache may drop it before the job is run again. */
  private stored(name: string): Index | undefined {
    const { indexes } = this.context.fetched;
    const known = indexes.get(name) ?? this.presumed.get(name);
    if (known !== undefined) return known;
    const cached = this.context.cachedIndex?.(name);
    if (cached !== undefined) indexes.set(name, cached);
    return cached;
  }
}

/** V8 turns an object that is given more fields one by one into a slow table, and a spread makes it quick again. */
const quickFieldsMax = 16;

/** A deep copy without undefined fields, as the data will read back from the log. */
export function copy<Data>(data: Data): Data {
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return data.map(copy) as Data;
  // Assigning to `__proto__` would lose the field. Only a sender's free-form data can have one.
  if (Object.hasOwn(data, '__proto__')) return JSON.parse(JSON.stringify(data)) as Data;
  const made: Partial<Data> = {};
  let fields = 0;
  for (const name in data) {
    if (data[name] === undefined) continue;
    made[name] = copy(data[name]);
    fields++;
  }
  return (fields > quickFieldsMax ? { ...made } : made) as Data;
}
