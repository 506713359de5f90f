/** What a company's book holds besides its entries. */
import type { IsoDate } from '@counterfoil/calendar';
import type { Amount, Lot, Price, Quantity } from '@counterfoil/money';
import type { AccountAttributes } from '../account';
import type { EntryDraft } from '../entry';

export interface Chart {
  name?: string;
  isDefault?: boolean;
  inactive?: boolean;
  /** Codes need not start with the number of their root. */
  freeCodes?: boolean;
}

/** A chart as it is loaded and saved. */
export interface ChartFile extends Chart {
  accounts?: (Omit<AccountAttributes, 'chart'> & { account: string })[];
}

/** A business unit, such as a branch. Its id is a prefix of three characters. */
export interface Unit {
  name?: string;
  parent?: string;
  inactive?: boolean;
  hidden?: boolean;
}

export interface SubLedger {
  name?: string;
  externalId?: string;
  state: 'unposted' | 'posted' | 'locked';
  hidden?: boolean;
}

/**
 * An entry that is in no balance yet. A `waiting` one was posted to an unposted sub-ledger, and counts once
 * that is posted.
 */
export interface Draft {
  state: 'draft' | 'locked' | 'waiting';
  entry: EntryDraft;
}

/** Nothing posts on or before its date. */
export interface PeriodLock {
  date: IsoDate;
  /** The year that it closed, if it did. */
  fiscalYear?: number;
}

export interface Blueprint {
  parameters: string[];
  /** An amount is arithmetic on the parameters, or `rest` for what balances the entry. */
  lines: {
    account: string;
    side: 'debit' | 'credit';
    amount: string;
    description?: string;
    taxCode?: string;
  }[];
  /** The decimals that each line is rounded to; the currency's by default. */
  places?: number;
}

/** Shares, foreign money or anything else that is not the currency of the balances. On the account's normal side. */
export interface OpeningHolding {
  account: string;
  amount: Amount;
  /** Of the whole amount. In the currency of the balances, it is part of the account's balance if that is given. */
  cost?: Amount;
  lot?: Pick<Lot, 'price' | 'date' | 'note'>;
}

export interface OpeningBalances {
  date: IsoDate;
  /** On each account's normal side. */
  balances: Record<string, Quantity>;
  holdings?: OpeningHolding[];
  /** What the holdings were last worth. */
  prices?: Pick<Price, 'date' | 'time' | 'commodity' | 'price'>[];
  currency?: string;
  unit?: string;
  /** A difference goes to opening-balance equity. */
  absorbsDifference?: boolean;
}

export type DraftAction = 'lock' | 'unlock' | 'post' | 'discard';

export interface Batch {
  /** An entry's sub-ledger is named by its id or external id. */
  entries: EntryDraft[];
  /** Refuses a sub-ledger that is missing, instead of making it. */
  isStrict?: boolean;
  postsSubLedgers?: boolean;
  postsEntries?: boolean;
}
