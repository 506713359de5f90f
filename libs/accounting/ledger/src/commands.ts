import type { IsoDate, Schedule } from '@counterfoil/calendar';
import type { Price } from '@counterfoil/money';
import type { AccountAttributes } from './account';
import type {
  Batch,
  Blueprint,
  ChartFile,
  DraftAction,
  OpeningBalances,
  SubLedger,
  Unit,
} from './company/records';
import type { Entry, EntryDraft, PostingDraft, StatusChange } from './entry';
import type { BookEvent, BookSettings } from './events';
import type { Patch } from './patch';

export type Command =
  | { type: 'OpenBook'; settings: Patch<BookSettings> }
  | { type: 'DeclareAccount'; account: string; attributes: Patch<AccountAttributes> }
  | { type: 'PostEntry'; entry: EntryDraft }
  /** Reverses an entry and posts another in its place, both or neither. */
  | { type: 'CorrectEntry'; entryId: string; entry: EntryDraft; date?: IsoDate; reason?: string }
  | { type: 'PostBatch'; entries: EntryDraft[] }
  | { type: 'ReverseEntry'; entryId: string; today: IsoDate; date?: IsoDate; reason?: string }
  | { type: 'ChangeStatus'; entryId: string; change: StatusChange }
  | { type: 'RecordPrice'; price: Price }
  | { type: 'SetBudget'; period: string; schedule: Schedule; description?: string; postings: PostingDraft[] }
  | { type: 'WithdrawBudget'; budgetId: string }
  | { type: 'LoadChart'; id: string; chart: ChartFile }
  | { type: 'DeclareUnit'; prefix: string; unit: Patch<Unit> }
  | { type: 'DeclareSubLedger'; id: string; subLedger: Patch<SubLedger> }
  | { type: 'DiscardSubLedger'; id: string }
  | { type: 'SaveDraft'; draftId?: string; entry: EntryDraft }
  | { type: 'ChangeDraft'; draftId: string; action: DraftAction }
  | { type: 'PostOpening'; opening: OpeningBalances }
  | { type: 'LockPeriod'; through: string }
  | { type: 'CloseYear'; fiscalYear: number }
  | { type: 'Reopen'; reason: string }
  | { type: 'SetBlueprint'; name: string; blueprint: Blueprint }
  | { type: 'CommitBatch'; batch: Batch }
  /** Part of an import, already completed and checked by the rules of its file. */
  | { type: 'RecordImported'; events: BookEvent[] };

export function entriesIn(events: BookEvent[]): Entry[] {
  return events.filter((event) => event.type === 'EntryPosted').map(({ data }) => data);
}
