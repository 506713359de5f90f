import type { IsoDate, Schedule } from '@counterfoil/calendar';
import type { Price } from '@counterfoil/money';
import type { AccountAttributes } from './account';
import type { Catalog } from './catalog';
import { accountsToClose, entriesOfLastClose, openingEntry, type OpeningBalances } from './company/cycle';
import { draftsIn, type Batch, type DraftAction } from './company/drafts';
import { withAccountNames } from './company/posting-rules';
import type { Blueprint, ChartFile, SubLedger, Unit } from './company/records';
import type { Entry, EntryDraft, PostingDraft, StatusChange } from './entry';
import type { BookEvent, BookSettings } from './events';
import type { PostedEntry } from './history';
import type { Patch } from './patch';

export type Command =
  | { type: 'OpenBook'; settings: Patch<BookSettings> }
  | { type: 'DeclareAccount'; account: string; attributes: Patch<AccountAttributes> }
  | { type: 'PostEntry'; entry: EntryDraft }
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

/** The ids of the recorded entries that the decision looks at. */
export function entriesNeeded(command: Command, catalog: Catalog): string[] {
  if (command.type === 'Reopen') return entriesOfLastClose(catalog);
  if (command.type === 'ReverseEntry' || command.type === 'ChangeStatus') return [command.entryId];
  if (command.type !== 'RecordImported') return [];
  return entriesIn(command.events).flatMap(({ reverses }) => reverses ?? []);
}

/** The accounts whose balances the decision looks at. */
export function timelinesNeeded(
  command: Command,
  catalog: Catalog,
  entries: ReadonlyMap<string, PostedEntry>,
): Set<string> {
  const guarded = (drafts: EntryDraft[], withAssertions: boolean): Set<string> => {
    const accounts = new Set<string>();
    for (const draft of drafts) {
      for (const { account, assertion } of withAccountNames(draft, catalog).postings) {
        if ((withAssertions && assertion) || catalog.get('account', account)?.floor) accounts.add(account);
      }
    }
    return accounts;
  };
  if (command.type === 'PostEntry') return guarded([command.entry], true);
  if (command.type === 'PostBatch') return guarded(command.entries, true);
  if (command.type === 'RecordImported') return guarded(entriesIn(command.events), false);
  if (command.type === 'ReverseEntry')
    return guarded(
      [...entries.values()].map(({ entry }) => entry),
      false,
    );
  if (command.type === 'CommitBatch') return guarded(command.batch.entries, true);
  if (command.type === 'DeclareSubLedger')
    return guarded(
      draftsIn(command.id, catalog).map(([, { entry }]) => entry),
      true,
    );
  if (command.type === 'CloseYear') return new Set(accountsToClose(catalog));
  if (command.type === 'ChangeDraft' || command.type === 'PostOpening') {
    const entry =
      command.type === 'PostOpening'
        ? openingEntry(command.opening, catalog)
        : catalog.get('draft', command.draftId)?.entry;
    return guarded(entry === undefined || 'refusal' in entry ? [] : [entry], true);
  }
  const isFixable = (account: string): boolean =>
    catalog.settings?.strict === true && catalog.get('account', account)?.role !== undefined;
  if (command.type === 'LoadChart')
    return new Set(command.chart.accounts?.map(({ account }) => account).filter(isFixable));
  return new Set(
    command.type === 'DeclareAccount' && (command.attributes.floor || isFixable(command.account))
      ? [command.account]
      : [],
  );
}
