import type { IsoDate } from '@counterfoil/calendar';
import type { HeldAmounts } from '@counterfoil/holds';
import type { PostingKind, Status } from '@counterfoil/ledger';
import type { Amount, Price } from '@counterfoil/money';
import type { Positioned } from '../common/answers';

export interface ReportPeriod {
  begin: IsoDate;
  /** The day after the last. */
  end: IsoDate;
}

/** It has the held amounts if they were asked for. */
export interface AccountBalance extends Partial<HeldAmounts> {
  account: string;
  own: Amount[];
  /** With the accounts under it. */
  total: Amount[];
}

export interface BalanceTable {
  accounts: AccountBalance[];
  total: Amount[];
}

export interface PeriodBalances extends ReportPeriod, BalanceTable {}

export interface BalanceAnswer extends Positioned, BalanceTable {
  periods?: PeriodBalances[];
}

export interface RegisterAnswerRow {
  /** Null on a row that sums up a period, which has `end` instead. */
  entryId: string | null;
  date: IsoDate;
  description: string;
  account: string;
  amount: Amount;
  total: Amount[];
  status?: Status;
  kind?: PostingKind;
  code?: string;
  reverses?: string;
  end?: IsoDate;
}

export interface RegisterAnswer extends Positioned {
  rows: RegisterAnswerRow[];
  next: string | null;
}

export interface PriceAnswerRow extends Price {
  id: string;
  source: 'quote' | 'cost';
}

export interface PricesAnswer extends Positioned {
  prices: PriceAnswerRow[];
  next: string | null;
}
