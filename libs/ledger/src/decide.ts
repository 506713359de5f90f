import { compare, describeAmount } from '@counterfoil/money';
import type { Command, Patch } from './commands';
import { changeStatus, completeDrafts, findPriceFault, postEntries, recordImported } from './decide-entries';
import { reverseEntry, type Decision } from './decide-entries';
import type { PostingDraft } from './entry';
import type { BookEvent } from './events';
import { timelineOf, type BookState } from './history';
import { refuse } from './refusal';

export type { Decision };

export interface DecideOptions {
  /** Records a command even if it changes nothing, so that its idempotency key has an event to live on. */
  alwaysRecord?: boolean;
}

/** Turns a command into events, or refuses it. */
export function decide(command: Command, state: BookState, options: DecideOptions = {}): Decision {
  const { catalog } = state;
  const opens =
    command.type === 'OpenBook' ||
    (command.type === 'RecordImported' && command.events[0]?.type === 'BookOpened');
  if (catalog.settings === undefined && !opens) {
    return refuse('book_not_found', 'there is no such book; create it with PUT first');
  }
  switch (command.type) {
    case 'OpenBook': {
      const data = patched(catalog.settings, command.settings);
      if (catalog.settings === undefined) return accept({ type: 'BookOpened', data });
      return acceptChange({ type: 'BookUpdated', data }, isSame(catalog.settings, data), options);
    }
    case 'DeclareAccount':
      return declareAccount(command, state, options);
    case 'PostEntry':
      return postEntries([command.entry], state, false);
    case 'PostBatch':
      return postEntries(command.entries, state, true);
    case 'ReverseEntry':
      return reverseEntry(command, state);
    case 'ChangeStatus':
      return changeStatus(command, state);
    case 'RecordPrice': {
      const data = command.price;
      return findPriceFault(data.commodity, data.price, 'price') ?? accept({ type: 'PriceRecorded', data });
    }
    case 'SetBudget':
      return setBudget(command, state);
    case 'WithdrawBudget': {
      const { budgetId } = command;
      if (catalog.get('budget', budgetId)) return accept({ type: 'BudgetWithdrawn', data: { budgetId } });
      return refuse('budget_not_found', `the book has no budget ${budgetId}`);
    }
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

/** Whether two pieces of plain data are equal, whatever the order of their fields. */
export function isSame(left: unknown, right: unknown): boolean {
  if (typeof left !== 'object' || typeof right !== 'object' || left === null || right === null)
    return left === right;
  const [these, those] = [new Map(Object.entries(left)), new Map(Object.entries(right))];
  return [...these.keys(), ...those.keys()].every((name) => isSame(these.get(name), those.get(name)));
}

function declareAccount(
  command: Command & { type: 'DeclareAccount' },
  state: BookState,
  options: DecideOptions,
): Decision {
  const { account } = command;
  const { floor } = command.attributes;
  if (floor) {
    const timeline = timelineOf(state, account);
    const held = { quantity: timeline.balance(floor.commodity).quantity, commodity: floor.commodity };
    const isInUse = timeline.daysAfter(floor.commodity, '').length > 0;
    if (isInUse && compare(held.quantity, floor.quantity) < 0) {
      return refuse(
        'below_floor',
        `${account} holds ${describeAmount(held)}, which is below that floor`,
        'floor',
      );
    }
  }
  const known = state.catalog.get('account', account);
  const attributes = patched(known, command.attributes);
  return acceptChange(
    { type: 'AccountDeclared', data: { account, attributes } },
    isSame(known, attributes),
    options,
  );
}

/** A budget moves no money, so it need not balance; a posting without an amount makes it do so. */
function setBudget(command: Command & { type: 'SetBudget' }, { catalog }: BookState): Decision {
  const { period, schedule, description } = command;
  let completion = completeDrafts(command.postings, catalog);
  if (!completion.ok && completion.refusal.code === 'unbalanced') {
    const oneSided = command.postings.map((posting): PostingDraft => ({ ...posting, kind: 'virtual' }));
    completion = completeDrafts(oneSided, catalog);
  }
  if (!completion.ok) return completion;
  return accept({
    type: 'BudgetSet',
    data: { period, schedule, description, postings: completion.postings },
  });
}

function patched<Fields extends object>(current: Fields | undefined, patch: Patch<Fields>): Fields {
  const given = Object.entries(patch).filter(([, value]) => value !== undefined);
  const merged = new Map([...Object.entries(current ?? {}), ...given]);
  return Object.fromEntries([...merged].filter(([, value]) => value !== null)) as Fields;
}

function accept(event: BookEvent): Decision {
  return { ok: true, events: [event] };
}

function acceptChange(event: BookEvent, changesNothing: boolean, { alwaysRecord }: DecideOptions): Decision {
  return changesNothing && !alwaysRecord ? { ok: true, events: [] } : accept(event);
}
