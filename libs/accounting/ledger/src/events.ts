import type { Schedule } from '@counterfoil/calendar';
import type { CommodityStyle, Price, Quantity } from '@counterfoil/money';
import type { AccountAttributes } from './account';
import type { Blueprint, Chart, Draft, PeriodLock, SubLedger, Unit } from './company/records';
import type { SellerDetails } from './contact-details';
import type { Entry, Origin, Posting, StatusChange, PostingDraft } from './entry';
import type { RecordChange } from './record-change';

export const dialects = ['ledger', 'hledger'] as const;
export type Dialect = (typeof dialects)[number];

export interface BookSettings extends SellerDetails {
  name?: string;
  /** What market values are given in, where prices allow. */
  currency?: string;
  /** Whose rules choose prices for market values. Ledger's, unless set. */
  valuation?: Dialect;
  /** Entries keep to a chart, balance exactly, are not dated ahead, and are numbered. */
  strict?: boolean;
  fiscalStartMonth?: number;
  /** The day of that month. The first, unless set. */
  fiscalStartDay?: number;
  /** Decides which day it is. UTC, unless set. */
  timeZone?: string;
  /** Printed under the name on statements. */
  contact?: string;
  /** The book that may sum this one into its statements. */
  parent?: string;
  /** For each ratio, the thresholds of its bands: healthy, to be watched, and warning. */
  ratioBands?: Record<string, Quantity[]>;
  /** How new invoices and bills post. */
  method?: Method;
  /** By kind of record, what its numbers start with. */
  numberPrefixes?: Record<string, string>;
  numberDigits?: number;
}

export const methods = ['cash', 'accrual'] as const;
export type Method = (typeof methods)[number];

export interface CommodityAttributes {
  style: CommodityStyle;
  /** The style was chosen, so amounts with more decimals do not widen it. */
  fixed?: true;
  /** Nothing has shown how the commodity is written, so the first amount that does replaces the style. */
  assumed?: true;
  /** A larger unit to display in: 3600 s is shown as 1 h. */
  larger?: { commodity: string; factor: Quantity };
  /** Ledger's default commodity, which market values aim for. */
  isDefault?: true;
  /** No quotes are fetched or listed for it. */
  noMarket?: true;
  /** It has lots at a fixed price beside others, so Ledger's reports always tell those apart. */
  mixesLots?: true;
  /** In hledger's queries, its postings have these too. */
  tags?: Record<string, string>;
}

/** What a journal declares for its reports to use, besides accounts and commodities. */
export interface Preamble {
  /** Ledger's `define` lines, in order. */
  definitions?: string[];
  /** Ledger options set inside the journal. */
  options?: [name: string, value: string][];
  /** Accounts, payees, commodities and tags in the order of their directives. */
  accounts?: string[];
  payees?: string[];
  commodities?: string[];
  tags?: string[];
  /** hledger applies these only to a report that asks for them. */
  rules?: AutoRule[];
}

export interface AutoRule {
  query: string;
  /** A factor multiplies the amount that was matched. */
  postings: (PostingDraft & { isFactor?: boolean })[];
}

export interface Quote extends Price {
  origin?: Origin;
}

export interface Budget {
  /** The period expression as it was written, and what it meant on that day. */
  period: string;
  schedule: Schedule;
  description?: string;
  /** For the entries that a forecast makes of it. */
  heading?: Pick<Entry, 'status' | 'code' | 'note' | 'tags' | 'written'>;
  postings: Posting[];
  origin?: Origin;
}

export interface ImportCounts {
  added: number;
  unchanged: number;
  edited: number;
  removed: number;
}

export interface ImportSummary {
  source: string;
  dialect: Dialect;
  /** Earlier sources whose records this file also holds, such as the same file under its old name. */
  covers: string[];
  entries: ImportCounts;
  prices: ImportCounts;
  budgets: ImportCounts;
}

/**
 * The data of each type of event. The id of an entry, quote or budget is that of the event that recorded it.
 */
export interface EventData {
  BookOpened: BookSettings;
  BookUpdated: BookSettings;
  AccountDeclared: { account: string; attributes: AccountAttributes };
  CommodityDeclared: { commodity: string; attributes: CommodityAttributes };
  PreambleDeclared: Preamble;
  EntryPosted: Entry;
  EntryStatusChanged: StatusChange & { entryId: string };
  PriceRecorded: Quote;
  PriceWithdrawn: { priceId: string; origin?: Origin };
  BudgetSet: Budget;
  BudgetWithdrawn: { budgetId: string; origin?: Origin };
  ImportCompleted: ImportSummary;
  ChartDeclared: { id: string; chart: Chart };
  UnitDeclared: { prefix: string; unit: Unit };
  /** Without `subLedger`, it is discarded. */
  SubLedgerDeclared: { id: string; subLedger?: SubLedger };
  /** A new draft takes the id of this event. */
  DraftSaved: Draft & { draftId?: string };
  DraftRemoved: { draftId: string };
  PeriodLocked: PeriodLock;
  PeriodReopened: { date: string; reason: string };
  BlueprintSet: { name: string; blueprint: Blueprint };
  RecordChanged: RecordChange;
}

export type EventType = keyof EventData;
export type BookEvent = { [Type in EventType]: { type: Type; data: EventData[Type] } }[EventType];
export type RecordedEvent = BookEvent & { id: string; position: number };

/** The version in which each type is written. */
export const eventVersions: Record<EventType, number> = {
  BookOpened: 1,
  BookUpdated: 1,
  AccountDeclared: 1,
  CommodityDeclared: 1,
  PreambleDeclared: 1,
  EntryPosted: 1,
  EntryStatusChanged: 1,
  PriceRecorded: 1,
  PriceWithdrawn: 1,
  BudgetSet: 1,
  BudgetWithdrawn: 1,
  ImportCompleted: 1,
  ChartDeclared: 1,
  UnitDeclared: 1,
  SubLedgerDeclared: 1,
  DraftSaved: 1,
  DraftRemoved: 1,
  PeriodLocked: 1,
  PeriodReopened: 1,
  BlueprintSet: 1,
  RecordChanged: 1,
};

/**
 * Every reader of the log passes events through here, so this is where an old version is upgraded.
 * One from a later release stops the reader: skipping it could lose money.
 */
export function upgradeEvent<Stored extends { type: string; version: number; id: string; position: number }>(
  stored: Stored,
): Stored & RecordedEvent {
  if (eventVersions[stored.type as EventType] !== stored.version) {
    const event = `${stored.type} version ${stored.version} at position ${stored.position}`;
    throw new Error(`The log holds ${event}, which needs a later release of Counterfoil`);
  }
  return stored as Stored & RecordedEvent;
}
