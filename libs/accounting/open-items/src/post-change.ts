import type { IsoDate } from '@counterfoil/calendar';
import type { RecordAction, RecordKindName } from '@counterfoil/ledger';
import { add, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import {
  checkActionCount,
  equals,
  kindNameOf,
  Minor,
  nameOf,
  postDifference,
  reach,
  sum,
  usualAccount,
  type HistoryStep,
  type Holding,
  type Identified,
  type TaxFigures,
  type UnitOfWork,
} from '@counterfoil/records';
import { noCarryingAmounts, carryingAmountsOf, type CarryingAmounts } from './carrying-amounts';
import { movesCash, transitAccountOf } from './cash-flows';
import { followCostOfSales } from './cost-of-sales';
import { isCredit } from './credit-values';
import { reclassifyFrom } from './deferrals';
import { creditNotes, type CreditNote } from './funds';
import { partsOf, pendingAccountOf } from './parts';
import { inDateOrder, type Resharing } from './replay';
import { changedUpTo, checkFarBehind, datesResharedBy, followCredit } from './resharing';
import { tradesOn, type OpenItem, type Settlement, type Trade, type TradeKindName } from './trade';

export interface ChangeDetails<Name extends RecordKindName = RecordKindName> {
  action: RecordAction<Name>;
  date: IsoDate;
  /** Leads the entry's description. */
  title: string;
  reason?: string;
  by?: Identified;
  /** The id of the payment, if the entry is part of that payment's line at the bank. */
  payment?: string;
  /** The document whose sub-ledger gets the entry, if it is not the one that changed. */
  owner?: Identified;
  /** The cash account that makes a cash flow of an entry which moves no money. */
  through?: string;
}

/** Posts what an action changed, notes it in the history, and saves the document. Returns the entries' ids. */
export function postChange(work: UnitOfWork, trade: Trade, details: ChangeDetails<TradeKindName>): string[] {
  const minor = new Minor(trade.currency);
  checkFarBehind(trade, details.date, () => resharingOf(work, trade, details));
  const entries = postByDate(work, trade, details);
  trade.open = minor.sum(trade.history.map(({ open }) => open));
  if (leavesMoreToCome(trade, details.action))
    checkActionCount(
      tradesOn(trade.side),
      trade,
      'settle all that is open at once, or credit it and enter it anew',
    );
  reclassifyFrom(work, trade, details.date);
  trade.paid = minor.sum(
    trade.settlements.map(({ type, amount }) => (type === 'payment' ? amount : undefined)),
  );
  const isDone = isZero(trade.open) && equals(trade.progress, '1');
  if (trade.state === 'approved' && isDone) reach(trade, 'paid', details.date);
  else if (trade.state === 'paid' && !isDone) {
    trade.state = 'approved';
    delete trade.dates.paid;
  }
  work.save(tradesOn(trade.side), trade, details.action);
  return entries;
}

function leavesMoreToCome({ open, progress }: Trade, action: RecordAction<TradeKindName>): boolean {
  if (action === 'progress') return !equals(progress, '1');
  return (action === 'pay' || action === 'credit' || action === 'write-off') && !isZero(open);
}

/** Posts the action on its date, and on the date of each later settlement what it changes of that one. */
function postByDate(work: UnitOfWork, trade: Trade, details: ChangeDetails<TradeKindName>): string[] {
  const { history, settlements: entered } = trade;
  const later = datesResharedBy(trade, details.date);
  const states = later.length === 0 ? [trade.settlements] : statesOn(work, trade, details, later);
  const place = history.length;
  const through =
    later.length > 0 && trade.lines.some(({ activity }) => activity) && transitAccountOf(work.catalog);
  for (const [index, settlements] of states.entries()) {
    const date = later[index - 1];
    if (date === undefined) {
      postSettled(work, trade, settlements, details);
      continue;
    }
    const heading: ChangeDetails = { action: 'recost', date, title: 'Corrected shares of' };
    // What money paid for changes its cash flow, so that is posted apart from credits, discounts and write-offs.
    if (through) {
      const others = trade.settlements.filter((own) => !movesCash(own, work.catalog));
      const paid = settlements.filter((own) => movesCash(own, work.catalog));
      postSettled(work, trade, [...others, ...paid], { ...heading, through });
    }
    postSettled(work, trade, settlements, heading);
  }
  if (later.length > 0) followCredits(work, trade, entered, details.by);
  // The action itself stays the last step.
  history.push(...history.splice(place, 1));
  return history.at(-1)?.entries ?? [];
}

function postSettled(
  work: UnitOfWork,
  trade: Trade,
  settlements: Settlement[],
  details: ChangeDetails,
): void {
  const { held, history } = trade;
  trade.settlements = settlements;
  postCarryingAmounts(
    work,
    trade,
    trade.state === 'void' ? noCarryingAmounts : carryingAmountsOf(trade),
    details,
  );
  const step = details.action === 'recost' ? history.at(-1) : undefined;
  if (step) step.pendingTax = pendingTaxSince(held, trade);
  if (step && changesNothing(step)) history.pop();
  followCostOfSales(work, trade, details.date);
}

/** The note of this very action is saved by its caller. */
function followCredits(
  work: UnitOfWork,
  trade: Trade,
  entered: Settlement[],
  own: Identified | undefined,
): void {
  for (const settlement of trade.settlements.filter(isCredit)) {
    const { by = '', credit } = settlement;
    const before = entered.find((other) => other.by === by && other.credit)?.credit;
    const isSame = (name: 'beyond' | 'beyondValues'): boolean =>
      credit[name].every((figure, index) => equals(figure, before?.[name][index] ?? '0'));
    if (isSame('beyond') && isSame('beyondValues')) continue;
    const note = by === own?.id ? (own as CreditNote) : work.copyOf(creditNotes, by);
    followCredit(note, trade, settlement, work.catalog);
    if (note !== own) work.save(creditNotes, note, 'recost');
  }
}

const changesNothing = ({ entries, taxes, unrecognised, value = '0' }: HistoryStep): boolean =>
  entries.length === 0 && taxes === undefined && unrecognised === undefined && isZero(value);

function pendingTaxSince(before: Holding[], trade: Trade): HistoryStep['pendingTax'] {
  const changes = [...new Set(partsOf(trade).flatMap((part) => pendingAccountOf(part) ?? []))]
    .map((account): [string, Quantity] => {
      const total = (held: Holding[]): Quantity =>
        sum(held.map((own) => (own.account === account ? own.value : undefined)));
      return [account, subtract(total(trade.held), total(before))];
    })
    .filter(([, change]) => !isZero(change));
  return changes.length > 0 ? Object.fromEntries(changes) : undefined;
}

const savedSettlements = (work: UnitOfWork, { side, id }: Trade): Settlement[] =>
  work.get(tradesOn(side), id)?.settlements ?? [];

/** The settlements to post by: first for the action's date, then for each later one. */
function statesOn(work: UnitOfWork, trade: Trade, details: ChangeDetails, later: IsoDate[]): Settlement[][] {
  const [before, resharing] = [savedSettlements(work, trade), resharingOf(work, trade, details)];
  return [
    ...[details.date, ...later.slice(0, -1)].map((day) => changedUpTo(trade, before, day, resharing)),
    inDateOrder(trade, trade.settlements, resharing),
  ];
}

function resharingOf(work: UnitOfWork, trade: Trade, { action, date, by }: ChangeDetails): Resharing {
  const creditFor: Resharing['creditFor'] = ({ by: id }) => {
    if (id === undefined || kindNameOf(id) !== creditNotes.name) return [];
    // The note of this very action is not saved yet.
    return (id === by?.id ? (by as CreditNote) : work.get(creditNotes, id))?.lines ?? [];
  };
  const reversals = [...trade.history, { action, date }].filter(
    (step) => step.action.startsWith('reverse-') && step.date <= date,
  );
  const added = trade.settlements.slice(savedSettlements(work, trade).length);
  const isKept = (own: Settlement): boolean =>
    !added.includes(own) && reversals.some((step) => own.date <= step.date);
  return { creditFor, isKept, exchangeAccount: usualAccount(work.catalog, 'realised-exchange') };
}

export function postCarryingAmounts(
  work: UnitOfWork,
  openItem: OpenItem,
  carrying: Pick<CarryingAmounts, 'targets' | 'open' | 'openValue' | 'taxes' | 'unrecognised'>,
  { action, date, title, reason, by, payment, through, owner = openItem }: ChangeDetails,
): string[] {
  const { history } = openItem;
  const description = `${title} ${nameOf(openItem)}, ${openItem.partyName}`;
  const entries = postDifference(work, openItem, carrying.targets, {
    date,
    description,
    document: owner,
    payment,
    reason,
    through,
    // New shares may move a payment between units, which no bank statement shows.
    status: action === 'recost' ? 'cleared' : undefined,
  });
  const change = (now: Quantity, figure: (step: HistoryStep) => Quantity | undefined): Quantity =>
    subtract(now, sum(history.map(figure)));
  const taxes = addedTaxes([
    ...carrying.taxes,
    ...history.flatMap((step) => step.taxes ?? []).map(negatedTaxes),
  ]);
  const unrecognised = change(carrying.unrecognised, (step) => step.unrecognised);
  history.push({
    date,
    action,
    by: by?.id,
    byNumber: by?.number,
    reason,
    entries,
    open: new Minor(openItem.currency).shown(change(carrying.open, ({ open }) => open)),
    value:
      openItem.currency === openItem.bookCurrency
        ? undefined
        : change(carrying.openValue, ({ value }) => value),
    taxes: taxes.length > 0 ? taxes : undefined,
    after: taxes.length > 0 ? work.position : undefined,
    unrecognised: isZero(unrecognised) ? undefined : unrecognised,
  });
  return entries;
}

export function negatedTaxes({ code, base, tax, selfAssessed }: TaxFigures): TaxFigures {
  return { code, base: negate(base), tax: negate(tax), selfAssessed: selfAssessed && negate(selfAssessed) };
}

/** One for each code that has anything. */
export function addedTaxes(all: TaxFigures[]): TaxFigures[] {
  const totals = new Map<string, TaxFigures>();
  for (const { code, base, tax, selfAssessed } of all) {
    const own = totals.get(code) ?? { code, base: '0', tax: '0' };
    own.base = add(own.base, base);
    own.tax = add(own.tax, tax);
    if (selfAssessed !== undefined) own.selfAssessed = add(own.selfAssessed ?? '0', selfAssessed);
    totals.set(code, own);
  }
  return [...totals.values()].filter(
    ({ base, tax, selfAssessed = '0' }) => ![base, tax, selfAssessed].every(isZero),
  );
}
