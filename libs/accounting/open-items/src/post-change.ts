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
import { nothingStanding, carryingAmountsOf, type CarryingAmounts } from './carrying-amounts';
import { tradesOn, type OpenItem, type Trade, type TradeKindName } from './trade';

export interface Occasion<Name extends RecordKindName = RecordKindName> {
  action: RecordAction<Name>;
  date: IsoDate;
  /** Leads the entry's description. */
  title: string;
  reason?: string;
  by?: Identified;
  /** The entry is one of that payment's at the bank. */
  payment?: string;
  /** The entry goes to another's sub-ledger. */
  owner?: Identified;
}

/** Posts what an action changed, notes it in the history, and saves the document. Returns the entries' ids. */
export function postChange(work: UnitOfWork, trade: Trade, occasion: Occasion<TradeKindName>): string[] {
  const standing = trade.state === 'void' ? nothingStanding : carryingAmountsOf(trade);
  const minor = new Minor(trade.currency);
  const entries = postStanding(work, trade, standing, occasion);
  trade.open = minor.shown(standing.open);
  trade.paid = minor.sum(
    trade.settlements.map(({ type, amount }) => (type === 'payment' ? amount : undefined)),
  );
  const isDone = isZero(trade.open) && equals(trade.progress, '1');
  if (trade.state === 'approved' && isDone) reach(trade, 'paid', occasion.date);
  else if (trade.state === 'paid' && !isDone) {
    trade.state = 'approved';
    delete trade.dates.paid;
  }
  work.save(tradesOn(trade.side), trade, occasion.action);
  return entries;
}

export function postStanding(
  work: UnitOfWork,
  openItem: OpenItem,
  standing: Pick<CarryingAmounts, 'targets' | 'open' | 'openValue' | 'taxes' | 'unrecognised'>,
  { action, date, title, reason, by, payment, owner = openItem }: Occasion,
): string[] {
  const { history } = openItem;
  const description = `${title} ${nameOf(openItem)}, ${openItem.partyName}`;
  const entries = postDifference(work, openItem, standing.targets, {
    date,
    description,
    document: owner,
    payment,
    reason,
  });
  const change = (now: Quantity, figure: (step: HistoryStep) => Quantity | undefined): Quantity =>
    subtract(now, sum(history.map(figure)));
  const taxes = addedTaxes([
    ...standing.taxes,
    ...history.flatMap((step) => step.taxes ?? []).map(negatedTaxes),
  ]);
  const unrecognised = change(standing.unrecognised, (step) => step.unrecognised);
  history.push({
    date,
    action,
    by: by?.id,
    byNumber: by?.number,
    entries,
    open: new Minor(openItem.currency).shown(change(standing.open, ({ open }) => open)),
    value:
      openItem.currency === openItem.bookCurrency
        ? undefined
        : change(standing.openValue, ({ value }) => value),
    taxes: taxes.length > 0 ? taxes : undefined,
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
