import type { IsoDate } from '@counterfoil/calendar';
import type { TradeInput } from '@counterfoil/invoicing';
import type { EntryDraft, Refusal } from '@counterfoil/ledger';
import type { Quantity } from '@counterfoil/money';
import { datedSort, indexName, type Identified, type RecordKind } from '@counterfoil/records';

export const scheduleUnits = ['day', 'week', 'month', 'quarter', 'year'] as const;
export type ScheduleUnit = (typeof scheduleUnits)[number];

export interface Recurrence {
  /** The first date. Later ones keep its day of the month, where the month has it. */
  start: IsoDate;
  every: ScheduleUnit;
  /** How many of those lie between two dates. One, unless set. */
  interval?: number;
  /** Each date is the last day of its month. */
  monthEnd?: boolean;
  /** How many dates there are at most. */
  count?: number;
  /** No date is after this one. */
  end?: IsoDate;
}

export type RepeatedEntry = Pick<EntryDraft, 'note' | 'tags' | 'unit' | 'postings'> & {
  description?: string;
};

export type RepeatedTrade = Pick<
  TradeInput,
  | 'party'
  | 'reference'
  | 'terms'
  | 'currency'
  | 'pricesIncludeTax'
  | 'discount'
  | 'discountPercent'
  | 'lines'
  | 'notes'
  | 'approve'
>;

/** An amount in the book's currency that moves between two accounts in equal shares. */
export interface Spread {
  amount: Quantity;
  debit: string;
  credit: string;
  unit?: string;
}

/** What a schedule posts. It has exactly one of these. */
export interface ScheduleTemplate {
  entry?: RepeatedEntry;
  invoice?: RepeatedTrade;
  bill?: RepeatedTrade;
  spread?: Spread;
}

export interface ScheduleInput extends Recurrence, ScheduleTemplate {
  name: string;
}

export type OccurrenceState = 'posted' | 'held' | 'skipped';

export interface PostingSchedule extends ScheduleInput, Identified {
  state: 'active' | 'finished' | 'stopped';
  /** Of the dates that have been reached, what became of each. */
  counts: Record<OccurrenceState, number>;
  /** While it is active, the next date, and the instant at which that day begins in the book's time zone. */
  next?: IsoDate;
  dueAt?: string;
  /** Of a spread: its currency, and how much of its amount it has not posted. */
  currency?: string;
  left?: Quantity;
}

/** One date of a schedule. One that the book refused is held, until it is posted or skipped by hand. */
export interface Occurrence extends Identified {
  schedule: string;
  name: string;
  /** Its place in the schedule, from 1. */
  ordinal: number;
  date: IsoDate;
  state: OccurrenceState;
  /** Its share of a spread. */
  amount?: Quantity;
  /** While it is held: why, and what the schedule would have posted on that day. */
  refusal?: Pick<Refusal, 'code' | 'detail'>;
  template?: ScheduleTemplate;
  postedOn?: IsoDate;
  /** The entry, or the invoice or bill, that it made. */
  entry?: string;
  document?: string;
  /** Why it was skipped. */
  reason?: string;
}

/** By id, the next date of each active schedule. */
export const nextDatesIndex = indexName('schedule-dates');

export const schedules: RecordKind<PostingSchedule, 'schedule'> = {
  name: 'schedule',
  path: 'schedules',
  // The scheduler finds the books that have work by the `sort` of their active schedules.
  columns: ({ name, state, next, dueAt }) => ({
    sort: dueAt ?? `~${name.toLowerCase()}`,
    date: next,
    state,
    text: [name],
  }),
  indexEntries: ({ id, next }) => [[nextDatesIndex, id, next ?? null]],
};

export const occurrences: RecordKind<Occurrence, 'occurrence'> = {
  name: 'occurrence',
  path: 'occurrences',
  columns: ({ id, date, state, schedule, name }) => ({
    sort: datedSort(date, id),
    date,
    state,
    parent: schedule,
    text: [name],
  }),
};
