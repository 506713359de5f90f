import type { FieldChange } from '@counterfoil/audit';
import type { IsoDate } from '@counterfoil/calendar';
import type { Amount, Quantity } from '@counterfoil/money';
import type { SampleMethod } from '@counterfoil/reports';
import type { Positioned, Timestamp } from '../common/answers';
import type { LogLine } from '../events';
import type { ExceptionKind } from './requests';

/** Where an event stands, and when and by whom it was recorded. */
export interface Recording extends Positioned {
  recordedAt: Timestamp;
  actor: string;
}

/** An entry as an auditor refers to it. */
export interface EntryReference extends Recording {
  entryId: string;
  /** The entry's number in a strict book, and otherwise its position. */
  number: string;
  date: IsoDate;
  description: string;
  /** The number of the document that posted it, or else the entry's own reference. */
  document?: string;
  documentId?: string;
}

export interface RestatedAccount {
  account: string;
  before: Amount[];
  after: Amount[];
  change: Amount[];
}

export interface AuditedEntry extends Recording {
  id: string;
  date: IsoDate;
  description: string;
  reverses?: string;
  reason?: string;
  /** Only those in the period and under the account that were asked for. */
  postings: { account: string; date: IsoDate; amount: Amount }[];
}

export interface RestatementAnswer extends Positioned {
  since: number;
  accounts: RestatedAccount[];
  entries: AuditedEntry[];
  next: string | null;
}

export interface AuditStep extends Recording {
  /** For an entry: drafted, locked, waiting, posted, status-changed or reversed. A record has its own. */
  action: string;
  /** The entry that this step posted. */
  entryId?: string;
  event: LogLine;
}

export interface HistoryAnswer extends Positioned {
  id: string;
  steps: AuditStep[];
}

export interface ExceptionRow extends Recording {
  kind: ExceptionKind;
  /** The entry's earliest date, or the last day of the period that was reopened. */
  date: IsoDate;
  entryId?: string;
  description?: string;
  daysLate?: number;
  reverses?: string;
  reason?: string;
}

export interface ExceptionsAnswer extends Positioned {
  rows: ExceptionRow[];
  next: number | null;
}

export interface LogAnswer extends Positioned {
  events: LogLine[];
  /** A search stops after a stretch of the log, so a page may be short or empty and still have a `next`. */
  next: number | null;
}

export interface ChainAnswer extends Positioned {
  /** Of the last event; null if that cannot be read. */
  hash: string | null;
  checkedUpTo: number;
  /** To go on with an `unfinished` check, pass `checkedUpTo` as `after`. */
  state: 'intact' | 'unfinished' | 'broken';
  fault?: { position: number; cause: string };
}

export interface ChangeAnswer extends Recording {
  /** Empty for an event that only adds something, such as an entry or a new record. */
  changes: FieldChange[];
}

export interface SampleRow extends EntryReference {
  amount: Quantity;
  /** How often it was drawn. By amount, a large entry can be more than once. */
  hits: number;
}

/** With its `seed`, and its `position` as `asOf`, the same request draws the same entries. */
export interface SampleAnswer extends Positioned {
  seed: string;
  method: SampleMethod;
  size: number;
  from: IsoDate;
  to: IsoDate;
  currency: string;
  population: { count: number; amount: Quantity };
  entries: SampleRow[];
  warnings: string[];
}
