import type { Command } from './commands';
import { completedAccount, checkAccount, loadChart } from './company/charts';
import { closeYear, lockPeriod, reopen } from './company/cycle';
import {
  changeDraft,
  commitBatch,
  declareSubLedger,
  declareUnit,
  discardSubLedger,
  saveDraft,
} from './company/drafts';
import { fiscalStartOf, hasYearlyStart } from './company/fiscal';
import { openingEntry, openingPrices } from './company/opening';
import {
  changeStatus,
  checkPrice,
  completeDrafts,
  correctEntry,
  postEntries,
  recordImported,
  reverseEntry,
} from './decide-entries';
import type { PostingDraft } from './entry';
import type { BookEvent } from './events';
import type { BookState } from './history';
import { checkNewLimits } from './limits';
import { isSame, patched } from './patch';
import { attempt, RefusalError, refuse, type Refused } from './refusal';

export interface DecideOptions {
  /** Records a command even if it changes nothing, because an idempotency key is stored on an event. */
  alwaysRecord?: boolean;
}

export type Decision = { ok: true; events: BookEvent[] } | Refused;

/** Turns a command into events, or refuses it. */
export function decide(command: Command, state: BookState, options: DecideOptions = {}): Decision {
  const outcome = attempt(() => eventsFor(command, state, options));
  return outcome.ok ? { ok: true, events: outcome.result } : outcome;
}

function eventsFor(command: Command, state: BookState, options: DecideOptions): BookEvent[] {
  const { catalog } = state;
  const opens =
    command.type === 'OpenBook' ||
    (command.type === 'RecordImported' && command.events[0]?.type === 'BookOpened');
  if (catalog.settings === undefined && !opens) {
    refuse('book_not_found', 'there is no such book; create it with PUT first');
  }
  switch (command.type) {
    case 'OpenBook': {
      const data = patched(catalog.settings, command.settings);
      if (!hasYearlyStart(data))
        refuse(
          'invalid_period',
          'a fiscal year starts on a day that its month has every year',
          'fiscalStartDay',
        );
      if (catalog.settings === undefined) return [{ type: 'BookOpened', data }];
      const hasNumbered = [...catalog.all('counter').keys()].some((series) => series.startsWith('JE-'));
      const isCounted = hasNumbered || catalog.locks.some(({ fiscalYear }) => fiscalYear !== undefined);
      const [start, startBefore] = [fiscalStartOf(data), fiscalStartOf(catalog.settings)];
      if (isCounted && !isSame(start, startBefore))
        refuse(
          'fiscal_year_fixed',
          'the fiscal year cannot move once entries are numbered or a year is closed',
          start.month === startBefore.month ? 'fiscalStartDay' : 'fiscalStartMonth',
        );
      if (hasNumbered && (!data.strict || data.currency !== (catalog.settings.currency ?? data.currency)))
        refuse('strict_book_fixed', 'a strict book with entries stays strict, and keeps its currency');
      if (catalog.all('counter').size > 0 && data.currency !== (catalog.settings.currency ?? data.currency))
        refuse('currency_fixed', 'a book with parties, items or documents keeps its currency', 'currency');
      const other = [...catalog.all('documentCurrency').keys()].find((own) => own !== data.currency);
      if (other !== undefined && data.currency !== catalog.settings.currency)
        refuse(
          'currency_fixed',
          `the book has posted documents in ${other}, so its currency cannot be ${data.currency ?? 'removed'}`,
          'currency',
        );
      return ifChanged({ type: 'BookUpdated', data }, isSame(catalog.settings, data), options);
    }
    case 'DeclareAccount':
      return declareAccount(command, state, options);
    case 'PostEntry':
      return postEntries([command.entry], state, false);
    case 'CorrectEntry':
      return correctEntry(command, state);
    case 'PostBatch':
      return postEntries(command.entries, state, true);
    case 'ReverseEntry':
      return reverseEntry(command, state);
    case 'ChangeStatus':
      return changeStatus(command, state);
    case 'RecordPrice': {
      const data = command.price;
      checkPrice(data.commodity, data.price, 'price');
      return [{ type: 'PriceRecorded', data }];
    }
    case 'SetBudget':
      return setBudget(command, state);
    case 'WithdrawBudget': {
      const { budgetId } = command;
      if (catalog.get('budget', budgetId)) return [{ type: 'BudgetWithdrawn', data: { budgetId } }];
      return refuse('budget_not_found', `the book has no budget ${budgetId}`);
    }
    case 'LoadChart':
      return loadChart(command.id, command.chart, state);
    case 'DeclareUnit':
      return declareUnit(command.prefix, command.unit, catalog);
    case 'DeclareSubLedger':
      return declareSubLedger(command.id, command.subLedger, state);
    case 'DiscardSubLedger':
      return discardSubLedger(command.id, catalog);
    case 'SaveDraft':
      return saveDraft(command.draftId, command.entry, catalog);
    case 'ChangeDraft':
      return changeDraft(command.draftId, command.action, state);
    case 'PostOpening':
      return [
        ...postEntries([openingEntry(command.opening, catalog)], state, false),
        ...openingPrices(command.opening),
      ];
    case 'LockPeriod':
      return lockPeriod(command.through, state);
    case 'CloseYear':
      return closeYear(command.fiscalYear, state);
    case 'Reopen':
      return reopen(command.reason, state);
    case 'SetBlueprint':
      return [{ type: 'BlueprintSet', data: { name: command.name, blueprint: command.blueprint } }];
    case 'CommitBatch':
      return commitBatch(command.batch, state);
    case 'RecordImported': {
      // Someone else may have opened the book since the import was planned.
      const isOpen = catalog.settings !== undefined;
      return recordImported(
        command.events.filter(({ type }) => !isOpen || type !== 'BookOpened'),
        state,
      );
    }
  }
}

function declareAccount(
  command: Command & { type: 'DeclareAccount' },
  state: BookState,
  options: DecideOptions,
): BookEvent[] {
  const { account } = command;
  const known = state.catalog.get('account', account);
  const attributes = completedAccount(patched(known, command.attributes), state.catalog);
  checkNewLimits(account, command.attributes, attributes, state);
  checkAccount(account, attributes, state.catalog, state);
  return ifChanged(
    { type: 'AccountDeclared', data: { account, attributes } },
    isSame(known, attributes),
    options,
  );
}

/** A budget moves no money, so it need not balance; a posting without an amount makes it do so. */
function setBudget(command: Command & { type: 'SetBudget' }, { catalog }: BookState): BookEvent[] {
  const { period, schedule, description } = command;
  const balanced = attempt(() => completeDrafts(command.postings, catalog));
  if (!balanced.ok && balanced.refusal.code !== 'unbalanced') throw new RefusalError(balanced.refusal);
  const oneSided = (posting: PostingDraft): PostingDraft => ({ ...posting, kind: 'virtual' });
  const postings = balanced.ok ? balanced.result : completeDrafts(command.postings.map(oneSided), catalog);
  return [{ type: 'BudgetSet', data: { period, schedule, description, postings } }];
}

function ifChanged(event: BookEvent, changesNothing: boolean, { alwaysRecord }: DecideOptions): BookEvent[] {
  return changesNothing && !alwaysRecord ? [] : [event];
}
