/**
 * Parties, items and documents are records. An event carries a record whole, as an action left it. What the
 * writer and the reports find records by is derived from them here, so it can be derived again.
 */
import type { DateRange, IsoDate } from '@counterfoil/calendar';
import type { RecordAction, RecordKindName, ReservedMovement } from '@counterfoil/ledger';
import type { Quantity } from '@counterfoil/money';

export interface Identified {
  id: string;
  number?: string;
  /** With `source`, what another system calls it. */
  externalId?: string;
  source?: string;
}

/** What lists are filtered by. */
export interface RecordColumns {
  /** Lists are in this order, and then by id. */
  sort: string;
  date?: IsoDate;
  state?: string;
  party?: string;
  parent?: string;
  number?: string;
  /** The day from which nothing of it is open any more. */
  closed?: IsoDate;
  text?: (string | undefined)[];
}

/** A member of one of the writer's indexes. `null` takes it out. */
export type IndexEntry = [index: string, member: string, value: unknown];

export interface RecordKind<
  Kept extends Identified = Identified,
  Name extends RecordKindName = RecordKindName,
> {
  name: Name;
  /** Where the API has them, under a book. */
  path: string;
  columns(record: Kept): RecordColumns;
  indexEntries?(record: Kept): IndexEntry[];
  /** What saving the record in this state reserves or frees on accounts. */
  reserves?(record: Kept): ReservedMovement[];
}

export interface RecordFilter {
  /** Only these, in no order. */
  ids?: string[];
  party?: string;
  parent?: string;
  number?: string;
  states?: string[];
  from?: IsoDate;
  to?: IsoDate;
  /** Not closed by the end of this day. */
  openOn?: IsoDate;
  search?: string;
  after?: [sort: string, id: string];
  newestFirst?: boolean;
}

export interface RecordVersion<Kept> {
  position: number;
  action: RecordAction;
  recordedAt: string;
  actor: string;
  record: Kept;
}

/** Running totals, in which lines with equal keys are added up. A key is stored as JSON. */
export interface Summary<Key> {
  name: string;
  /** Never set. It only carries the type. */
  key?: Key;
}

export interface SummaryTotal<Key> {
  key: Key;
  date?: IsoDate;
  /** Of its lines. There is at least one. */
  count: number;
  quantity: Quantity;
  value: Quantity;
}

/** A book's records as of one position. */
export interface RecordSource {
  get<Kept extends Identified>(kind: RecordKind<Kept>, id: string): Promise<Kept | undefined>;
  page<Kept extends Identified>(
    kind: RecordKind<Kept>,
    filter: RecordFilter,
    limit: number,
  ): Promise<{ records: Kept[]; next?: RecordFilter['after'] }>;
  scan<Kept extends Identified>(kind: RecordKind<Kept>, filter?: RecordFilter): AsyncIterable<Kept[]>;
  history<Kept extends Identified>(kind: RecordKind<Kept>, id: string): Promise<RecordVersion<Kept>[]>;
  /**
   * A summary's totals, in no order. A range with a `begin` gets them day by day, and any other gets one for each key.
   * Undefined if the source cannot give them as of its position, and the documents have to be read.
   */
  summary?<Key>(summary: Summary<Key>, range: DateRange): Promise<SummaryTotal<Key>[] | undefined>;
}

export async function* each<Kept>(pages: AsyncIterable<Kept[]>): AsyncIterable<Kept> {
  for await (const page of pages) yield* page;
}

/** By date, and within a day in the order of creation, which the digits of an id give. */
export function datedSort(date: IsoDate, id: string): string {
  return date + id.replace(/\D*(\d+)/g, (_, digits: string) => ` ${digits.padStart(12, '0')}`);
}

export const titleOf = ({ name }: { name: string }): string => name.replaceAll('-', ' ');

/** The id of a document, and of a record that was given none, starts with its kind: `invoice-12`. */
export const kindNameOf = (id: string): string => id.replace(/(-\d+)+$/, '');
