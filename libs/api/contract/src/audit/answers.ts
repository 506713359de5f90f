import type { IsoDate } from '@counterfoil/calendar';
import type { Amount } from '@counterfoil/money';
import type { Positioned, Timestamp } from '../common/answers';
import type { LogLine } from '../events';
import type { ExceptionKind } from './requests';

/** Where an event stands, and when and by whom it was recorded. */
export interface Recording extends Positioned {
  recordedAt: Timestamp;
  actor: string;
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
