import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { indexFactsOf } from '@counterfoil/business';
import {
  firstPreviousHash,
  LogDamaged,
  logHolds,
  positionOfId,
  readCommands,
  readEvents,
  type EventStore,
  type LoggedEvent,
  type SealedEvent,
  type SnapshotStore,
} from '@counterfoil/event-store';
import {
  Catalog,
  evolve,
  Timeline,
  upgradeEvent,
  withStatus,
  type CatalogChange,
  type Movement,
  type PostedEntry,
} from '@counterfoil/ledger';
import { foldIndex, type Index, type IndexFact } from '@counterfoil/records';
import type { WithLease } from '@counterfoil/runtime';
import { LRUCache } from 'lru-cache';
import { fileFacts, isDocumentIndex, segmentOf, topicOf, type Fact, type FactKind } from './facts';

export interface WriterStores {
  log: EventStore;
  snapshots: SnapshotStore;
  /** How many events may pass before the next snapshot. It bounds the writer's memory and its restart. */
  snapshotInterval: number;
  /** Set where other replicas write too. Without leases, a stream of small commands could starve a large one. */
  withLease?: WithLease;
}

/** The last event that has been applied. */
export interface Head {
  position: number;
  hash: string;
  recordedAt: string;
}

interface SnapshotState {
  version: number;
  recordedAt: string;
  catalog: CatalogChange[];
}

/** Another writer has replaced the snapshot that this memory stands on, so it must be loaded again. */
export class StaleMemory extends Error {}

/** Raise it when the state or a fact list changes shape or meaning. Older snapshots are then folded anew. */
const snapshotVersion = 9;
/** A writer is seldom far behind, and short reads can share a trip with those of many other books. */
const firstPageSize = 100;
const cachedIndexesMax = 20_000;
const cachedTimelinesMax = 2_000;
const documentsReadAtOnce = 200;

const indexOfRecord = (record: unknown): Index => new Map<string, unknown>().set('', record);

/**
 * One book's state: a fold of its log. It holds the catalog and the facts since the last snapshot; older
 * facts stay in the snapshot store. Staged events are applied at once, so that the next command of a group
 * sees them, and are taken back if the append fails.
 */
export class BookMemory {
  staged: SealedEvent[] = [];
  private recent = new Map<string, Fact[]>();
  private readonly timelines = new LRUCache<string, Timeline>({ max: cachedTimelinesMax });
  private readonly indexes = new LRUCache<string, Index>({
    maxSize: cachedIndexesMax,
    sizeCalculation: () => 1,
  });
  /** Stored segments by topic, read ahead for the commands that come next. */
  private readAhead = new Map<string, string[]>();
  private undo: { head: Head; changes: CatalogChange[]; factLists: Fact[][] } | undefined;
  private snapshotPosition: number;

  private constructor(
    readonly book: string,
    private readonly stores: WriterStores,
    readonly catalog: Catalog,
    public head: Head,
  ) {
    this.snapshotPosition = head.position;
  }

  static async load(book: string, stores: WriterStores): Promise<BookMemory> {
    const snapshot = await stores.snapshots.load(book);
    if (snapshot !== undefined) {
      const { version, recordedAt, catalog } = JSON.parse(snapshot.state) as SnapshotState;
      const { position, hash } = snapshot;
      if (version === snapshotVersion && (await logHolds(stores.log, book, snapshot))) {
        return new BookMemory(book, stores, new Catalog(catalog), { position, hash, recordedAt }).catchUp();
      }
      await stores.snapshots.discard(book);
    }
    return new BookMemory(book, stores, new Catalog(), {
      position: 0,
      hash: firstPreviousHash,
      recordedAt: '',
    }).catchUp();
  }

  async catchUp(): Promise<this> {
    const { log, snapshotInterval } = this.stores;
    for (let limit = Math.min(firstPageSize, snapshotInterval); ; limit = snapshotInterval) {
      const events = await readCommands(log, this.book, this.head.position, limit);
      for (const event of events) this.apply(event);
      await this.saveSnapshotIfDue();
      if (events.length < limit) return this;
      await yieldToOthers();
    }
  }

  stage(sealed: SealedEvent[]): void {
    this.undo ??= { head: this.head, changes: [], factLists: [] };
    for (const item of sealed) {
      this.apply(upgradeEvent(item.event));
      this.staged.push(item);
    }
  }

  keepStaged(): void {
    this.staged = [];
    this.undo = undefined;
  }

  dropStaged(): void {
    const { head = this.head, changes = [], factLists = [] } = this.undo ?? {};
    for (const change of changes.reverse()) this.catalog.apply(change);
    for (const facts of factLists) facts.pop();
    if (factLists.length > 0) for (const cache of [this.timelines, this.indexes]) cache.clear();
    this.head = head;
    this.keepStaged();
  }

  async saveSnapshotIfDue(): Promise<void> {
    const { position, hash, recordedAt } = this.head;
    if (position - this.snapshotPosition < this.stores.snapshotInterval) return;
    const state: SnapshotState = { version: snapshotVersion, recordedAt, catalog: this.catalog.toChanges() };
    const segments = new Map<string, string>();
    // A list is empty if all that was staged in it has been taken back.
    for (const [topic, facts] of this.recent)
      if (facts.length > 0) segments.set(topic, segmentOf(topic, facts));
    const snapshot = { position, hash, state: JSON.stringify(state) };
    if (!(await this.stores.snapshots.save(this.book, this.snapshotPosition, snapshot, segments)))
      throw new StaleMemory();
    this.snapshotPosition = position;
    this.recent = new Map();
    this.readAhead = new Map();
  }

  /** One trip to the store for what would otherwise take one each. It replaces what was read ahead before. */
  async prefetch(kind: FactKind, names: string[]): Promise<void> {
    const topics = names.map((name) => topicOf(kind, name));
    const segments = await this.stored(topics);
    this.readAhead = new Map(topics.map((topic, index) => [topic, segments[index] ?? []]));
  }

  /** An index that is at hand. It stays up to date only until the next event. */
  cachedIndex(name: string): Index | undefined {
    const cached = this.indexes.get(name);
    if (cached !== undefined) return cached;
    const latest = this.recent.get(topicOf('document', name))?.at(-1) as Fact<'document'> | undefined;
    return latest && indexOfRecord(latest.record);
  }

  async fetchIndexes(names: string[]): Promise<Map<string, Index>> {
    const found = new Map<string, Index>();
    const missing: string[] = [];
    for (const name of new Set(names)) {
      const cached = this.cachedIndex(name);
      if (cached === undefined) missing.push(name);
      else found.set(name, cached);
    }
    const keep = (name: string, index: Index): void => {
      this.indexes.set(name, index);
      found.set(name, index);
    };
    const segments = await this.stored(
      missing.map((name) => topicOf(isDocumentIndex(name) ? 'document' : 'index', name)),
    );
    const inLog: [name: string, segment: string][] = [];
    for (const [at, name] of missing.entries()) {
      const last = segments[at]?.at(-1);
      if (last !== undefined && isDocumentIndex(name)) inLog.push([name, last]);
      else keep(name, foldIndex(name, this.joined<'index'>(topicOf('index', name), segments[at])));
    }
    for (let first = 0; first < inLog.length; first += documentsReadAtOnce) {
      const some = inLog.slice(first, first + documentsReadAtOnce);
      await Promise.all(some.map(async ([name, last]) => keep(name, await this.documentIndex(name, last))));
    }
    return found;
  }

  async facts<Name extends FactKind>(kind: Name, name: string): Promise<Fact<Name>[]> {
    const topic = topicOf(kind, name);
    return this.joined<Name>(topic, this.readAhead.get(topic) ?? (await this.stored([topic]))[0]);
  }

  async timeline(account: string): Promise<Timeline> {
    const timeline = this.timelines.get(account) ?? new Timeline(await this.facts('movements', account));
    this.timelines.set(account, timeline);
    return timeline;
  }

  async entry(id: string): Promise<PostedEntry | undefined> {
    const event = await this.event(id);
    if (event?.type !== 'EntryPosted') return undefined;
    const posted: PostedEntry = { entry: event.data };
    for (const fact of await this.facts('entry', id)) {
      if ('reversedBy' in fact) posted.reversedBy = fact.reversedBy;
      else posted.entry = withStatus(posted.entry, fact);
    }
    return posted;
  }

  async event(id: string): Promise<LoggedEvent | undefined> {
    const position = positionOfId(id) ?? Infinity;
    const [event] = position > this.head.position ? [] : await this.events(position, position);
    return event?.id === id ? event : undefined;
  }

  /** Both ends are included. */
  async events(from: number, to: number): Promise<LoggedEvent[]> {
    const appended = this.head.position - this.staged.length;
    const count = Math.min(to, appended) - from + 1;
    const logged = count > 0 ? await readEvents(this.stores.log, this.book, from - 1, count) : [];
    const staged = this.staged.slice(Math.max(0, from - appended - 1), Math.max(0, to - appended));
    return logged.concat(staged.map(({ event }) => upgradeEvent(event)));
  }

  private async documentIndex(name: string, segment: string): Promise<Index> {
    const [{ position }] = JSON.parse(segment) as [Fact<'document'>];
    const [event] = await this.events(position, position);
    if (event === undefined) throw new LogDamaged(this.book, position, 'it is missing');
    const entry = indexFactsOf(event).find(([index]) => index === name);
    if (entry === undefined) throw new Error(`Position ${position} of ${this.book} does not hold ${name}`);
    return indexOfRecord(entry[2]);
  }

  private async stored(topics: string[]): Promise<string[][]> {
    if (this.snapshotPosition === 0 || topics.length === 0) return [];
    const segments = await this.stores.snapshots.factLists(this.book, topics, this.snapshotPosition);
    if (segments === undefined) throw new StaleMemory();
    return segments;
  }

  private joined<Name extends FactKind>(topic: string, segments: string[] = []): Fact<Name>[] {
    const stored = segments.flatMap((segment) => JSON.parse(segment) as Fact<Name>[]);
    return stored.concat((this.recent.get(topic) ?? []) as Fact<Name>[]);
  }

  private apply(event: LoggedEvent): void {
    const { position, hash, recordedAt } = event;
    if (event.previousHash !== this.head.hash)
      throw new Error(`The log of ${this.book} is broken at position ${position}`);
    for (const change of evolve(this.catalog, event)) {
      const reverse = this.catalog.apply(change);
      this.undo?.changes.push(reverse);
    }
    fileFacts(event, (kind, name, fact) => {
      const topic = topicOf(kind, name);
      let facts = this.recent.get(topic);
      if (facts === undefined) this.recent.set(topic, (facts = []));
      facts.push(fact);
      this.undo?.factLists.push(facts);
      if (kind === 'movements') this.timelines.peek(name)?.add(fact as Movement);
      if (kind === 'document') this.indexes.delete(name);
      const into = kind === 'index' ? this.indexes.peek(name) : undefined;
      if (into !== undefined) foldIndex(name, [fact as IndexFact], { into });
    });
    this.head = { position, hash, recordedAt };
  }
}
