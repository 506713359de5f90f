import type { IsoDate } from '@counterfoil/calendar';
import type { Amount, Quantity } from '@counterfoil/money';
import type { LedgerSection, Sides } from '@counterfoil/reports';
import type { EntryReference } from '../audit';
import type { Positioned } from '../common/answers';

export interface GeneralLedgerRow extends EntryReference, Sides {
  /** Debit positive, after this row. */
  balance: Quantity;
  /** What was bought or sold, where the debit or credit is its cost. */
  amount?: Amount;
}

export interface GeneralLedgerAccount extends LedgerSection {
  rows: GeneralLedgerRow[];
  /** The sums of all its rows. Left out where the rows go on on the next page. */
  debit?: Quantity;
  credit?: Quantity;
}

export interface GeneralLedgerAnswer extends Positioned {
  from: IsoDate;
  to: IsoDate;
  currency: string;
  /** Of the closing balances on all pages, as in the trial balance. */
  totals: Sides;
  warnings: string[];
  accounts: GeneralLedgerAccount[];
  next: string | null;
}
