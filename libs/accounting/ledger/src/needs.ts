/** The parts of a book's history that must be fetched before a command is decided. */
import type { Catalog } from './catalog';
import { entriesIn, type Command } from './commands';
import { accountsToClose, entriesOfLastClose } from './company/cycle';
import { draftsIn } from './company/drafts';
import { openingEntry } from './company/opening';
import { withAccountNames } from './company/posting-rules';
import type { EntryDraft } from './entry';
import type { PostedEntry } from './history';
import { isLimited } from './limits';
import { attempt } from './refusal';

/** The ids of the recorded entries that the decision looks at. */
export function entriesNeeded(command: Command, catalog: Catalog): string[] {
  if (command.type === 'Reopen') return entriesOfLastClose(catalog);
  if (command.type === 'ReverseEntry' || command.type === 'CorrectEntry' || command.type === 'ChangeStatus')
    return [command.entryId];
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
        if ((withAssertions && assertion) || isLimited(account, catalog)) accounts.add(account);
      }
    }
    return accounts;
  };
  if (command.type === 'PostEntry') return guarded([command.entry], true);
  if (command.type === 'CorrectEntry')
    return guarded([command.entry, ...[...entries.values()].map(({ entry }) => entry)], true);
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
  if (command.type === 'ChangeDraft') {
    const draft = catalog.get('draft', command.draftId);
    return guarded(draft ? [draft.entry] : [], true);
  }
  if (command.type === 'PostOpening') {
    const opening = attempt(() => openingEntry(command.opening, catalog));
    return guarded(opening.ok ? [opening.result] : [], true);
  }
  const isFixable = (account: string): boolean =>
    catalog.settings?.strict === true && catalog.get('account', account)?.role !== undefined;
  if (command.type === 'LoadChart')
    return new Set(command.chart.accounts?.map(({ account }) => account).filter(isFixable));
  return new Set(
    command.type === 'DeclareAccount' &&
      (command.attributes.floor || command.attributes.ceiling || isFixable(command.account))
      ? [command.account]
      : [],
  );
}
