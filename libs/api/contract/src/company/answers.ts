import type {
  Blueprint,
  Chart,
  Draft,
  Entry,
  EntryDraft,
  PeriodLock,
  SubLedger,
  Unit,
} from '@counterfoil/ledger';
import type { Positioned } from '../common/answers';

export interface CompanyAnswer extends Positioned {
  charts: Record<string, Chart>;
  units: Record<string, Unit>;
  subLedgers: Record<string, SubLedger>;
  drafts: Record<string, Draft>;
  blueprints: Record<string, Blueprint>;
  locks: PeriodLock[];
}

export interface BatchPreview {
  /** Whole entries with `postsEntries`, and otherwise drafts. */
  entries: (Entry | EntryDraft)[];
}
