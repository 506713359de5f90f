import type { IsoDate } from '@counterfoil/calendar';
import type { RecordAction, RecordKindName } from '@counterfoil/ledger';
import { add, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import {
  equals,
  Minor,
  nameOf,
  postDifference,
  reach,
  sum,
  type HistoryStep,
  type Identified,
  type TaxFigures,
  type UnitOfWork,
} from '@counterfoil/records';
import { noCarryingAmounts, carryingAmountsOf, type CarryingAmounts } from './carrying-amounts';
import { followCostOfSales } from './cost-of-sales';
import { reclassifyFrom } from './deferrals';
import { tradesOn, type OpenItem, type Trade, type TradeKindName } from './trade';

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
}

/** Posts what an action changed, notes it in the history, and saves the document. Returns the entries' ids. */
export function postChange(work: UnitOfWork, trade: Trade, details: ChangeDetails<TradeKindName>): string[] {
  const carrying = trade.state === 'void' ? noCarryingAmounts : carryingAmountsOf(trade);
  const minor = new Minor(trade.currency);
  const entries = postCarryingAmounts(work, trade, carrying, details);
  followCostOfSales(work, trade, details.date);
  trade.open = minor.shown(carrying.open);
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

export function postCarryingAmounts(
  work: UnitOfWork,
  openItem: OpenItem,
  carrying: Pick<CarryingAmounts, 'targets' | 'open' | 'openValue' | 'taxes' | 'unrecognised'>,
  { action, date, title, reason, by, payment, owner = openItem }: ChangeDetails,
): string[] {
  const { history } = openItem;
  const description = `${title} ${nameOf(openItem)}, ${openItem.partyName}`;
  const entries = postDifference(work, openItem, carrying.targets, {
    date,
    description,
    document: owner,
    payment,
    reason,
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
