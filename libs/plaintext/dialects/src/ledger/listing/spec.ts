import type { DateRange, Interval, IsoDate } from '@counterfoil/calendar';
import type { Expression, Filter, LotDetails } from '@counterfoil/expressions';
import type { Target } from '../../market-history';

/** What each posting counts as. */
export type Basis = 'amount' | 'cost' | 'lot-price' | 'gain' | 'debit-credit' | 'cleared' | 'budget';

/** A change to what is counted or shown. They apply in order, each to the result of those before. */
export type FigureStep =
  | {
      type:
        | 'market'
        | 'historical'
        | 'immediate'
        | 'gain'
        | 'average'
        | 'deviation'
        | 'invert'
        | 'percent'
        | 'unround';
    }
  | { type: 'expression'; figure: FigureName; expression: Expression };

export type FigureName = 'amount' | 'total' | 'displayAmount' | 'displayTotal' | 'revaluedTotal';

/**
 * A listing is a report whose lines users shape with expressions. The fields stand in the order in which
 * they act on the postings.
 */
export interface ListingSpec {
  today: IsoDate;
  /** The moment that the report is made for, as YYYY-MM-DDTHH:MM:SS. */
  terminus: string;

  usesAuxDates?: boolean;
  accountPrefix?: string;
  isAnonymous?: boolean;
  filter: Filter;
  range: DateRange;
  budget?: { budgeted: boolean; unbudgeted: boolean };
  forecast?: { whileTrue: Expression; years: number };

  /** Tags whose values are amounts to count as postings of their own. */
  injected?: string[];
  related?: 'others' | 'all';
  relabel?: { account?: Expression; pivot?: string; payee?: Expression; date?: Expression };
  periods?: { interval: Interval; range: DateRange; isExact: boolean; isAligned?: boolean };
  grouping?: 'payee' | 'weekday';
  summary?: 'subtotal' | 'equity';
  collapse?: { depth: number; onlyIfZero: boolean };
  sort?: { by: Expression; withinEntries: boolean };
  only?: Filter;

  basis: Basis;
  steps: FigureStep[];
  targets: Target[];
  lots: LotDetails;
  /** Expressions may look at lots and single postings, so neither can be summed up beforehand. */
  needsDetail: boolean;
  /** Accounts show the dates of their first and last postings, whether the report counts those or not. */
  needsDates: boolean;
  /** Expressions may ask for market values on any day. */
  needsPrices: boolean;
  /** Lines for changes in value between postings, and for the rounding of what is shown. */
  revalue?: { only: boolean; rounds: boolean; isHistorical: boolean };
  unrealized?: { gains: string; losses: string };

  show?: Filter;
  /** The deepest account that is shown. */
  depth?: number;
  showsEmpty?: boolean;
  head?: number;
  tail?: number;
}
