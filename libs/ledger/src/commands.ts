import type { IsoDate, Schedule } from '@counterfoil/calendar';
import type { Price } from '@counterfoil/money';
import type { AccountAttributes } from './account';
import type { Catalog } from './catalog';
import type { Entry, EntryDraft, PostingDraft, StatusChange } from './entry';
import type { BookEvent, BookSettings } from './events';
import type { PostedEntry } from './history';

/** A field that is left out stays as it is; `null` clears it. */
export type Patch<Fields> = { [Name in keyof Fields]?: Fields[Name] | null };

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
  /** Part of an import, already completed and checked by the rules of its file. */
  | { type: 'RecordImported'; events: BookEvent[] };

export function entriesIn(events: BookEvent[]): Entry[] {
  return events.filter((event) => event.type === 'EntryPosted').map(({ data }) => data);
}

/** The ids of the recorded entries that the decision looks at. */
export function entriesNeeded(command: Command): string[] {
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
    for (const { postings } of drafts) {
      for (const { account, assertion } of postings) {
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
  return new Set(command.type === 'DeclareAccount' && command.attributes.floor ? [command.account] : []);
}
