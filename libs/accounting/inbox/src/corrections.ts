/** A corrected invoice replaces the one that it corrects: that is voided, and its payments go to the new one. */
import { laterOf, type IsoDate } from '@counterfoil/calendar';
import { uncredited, voidTrade } from '@counterfoil/invoicing';
import { refuse } from '@counterfoil/ledger';
import { isZero } from '@counterfoil/money';
import {
  creditNotes,
  payments,
  replacingIndex,
  tradesOn,
  type Funds,
  type Trade,
} from '@counterfoil/open-items';
import { fits, unapplyFunds } from '@counterfoil/payments';
import { isPositive, lastDateOf, least, nameOf, type UnitOfWork } from '@counterfoil/records';
import { openDayFor } from './posting-day';
import { applyCredit } from './prepaid';
import type { StatedDocument } from './stated';

export interface Replacement {
  /** The numbers that the new document stands in place of. */
  numbers: string[];
  replaced?: Trade;
  /** Gives the new document what had been paid on the old. */
  carryOver(trade: Trade): void;
}

/** The document in effect that has replaced the one with this number. */
export function successorOf(
  work: UnitOfWork,
  { side, party }: Pick<Trade, 'side' | 'party'>,
  number: string,
): Trade | undefined {
  return work.listed(tradesOn(side), replacingIndex(side, party, number))[0];
}

/** Voids what a correction replaces. `find` gives the party's document in effect by its number. */
export function replaceCorrected(
  work: UnitOfWork,
  owner: Pick<Trade, 'side' | 'party'>,
  stated: StatedDocument,
  find: (number: string) => Trade | undefined,
): Replacement {
  const named = (stated.preceding ?? [stated.number]).map((number) => ({
    number,
    trade: find(number) ?? successorOf(work, owner, number),
  }));
  // A corrected final invoice names its advances too.
  const candidates = named.filter(({ trade }) => trade?.stage === undefined || isZero(stated.prepaid ?? '0'));
  const found = candidates.flatMap(({ trade }) => trade ?? []);
  const ordinary = found.filter(({ stage }) => stage === undefined);
  const [old, other] = new Map(
    (ordinary.length > 0 ? ordinary : found).map((trade) => [trade.id, trade]),
  ).values();
  if (other !== undefined)
    refuse(
      'ambiguous_number',
      `it could replace ${nameOf(old ?? other)} or ${nameOf(other)}; name one`,
      'preceding',
    );
  if (old === undefined)
    return { numbers: candidates.slice(0, 1).map(({ number }) => number), carryOver: () => undefined };
  const isRepeat = old.replaces !== undefined && old.number === stated.number && old.date === stated.date;
  if (isRepeat || (old.replaces !== undefined && old.date > stated.date))
    refuse(
      'duplicate_document',
      `the book already has the correction ${nameOf(old)}, dated ${old.date}`,
      'number',
    );

  const numbers = [...new Set([...(old.replaces ?? []), old.number ?? old.id])];
  const isCredited = old.settlements.some(({ type }) => type === 'credit');
  if (isCredited && old.lines.every(({ purpose }, index) => purpose || isZero(uncredited(old, index).net)))
    return { numbers, replaced: old, carryOver: () => undefined };
  if (isCredited || old.settlements.some(({ type }) => type === 'write-off'))
    refuse(
      'document_settled',
      `part of ${nameOf(old)} is credited or written off; undo that before it is corrected`,
      'preceding',
    );

  const date = laterOf(openDayFor(work, owner.side, stated.date), lastDateOf(old));
  const reason = `Replaced by ${stated.number}`;
  const kindOf = (id: string): typeof payments | typeof creditNotes =>
    work.get(payments, id) ? payments : creditNotes;
  // A stand-in for what was prepaid goes with the void, unless the correction says so again.
  const isKept = (id: string): boolean =>
    !work.get(payments, id)?.standsInFor || !isZero(stated.prepaid ?? '0');
  const paidBy = [...new Set(old.settlements.flatMap(({ by }) => by ?? []))].filter(isKept);
  for (const id of paidBy) unapplyFunds(work, kindOf(id), id, { document: old.id, date, reason });
  voidTrade(work, owner.side, old.id, { date, reason });
  return {
    numbers,
    replaced: old,
    carryOver: (trade) =>
      paidBy.forEach((id) => reapply(work, work.copyOf<Funds>(kindOf(id), id), trade, date)),
  };
}

function reapply(
  work: UnitOfWork,
  funds: Funds & { standsInFor?: string },
  trade: Trade,
  date: IsoDate,
): void {
  const amount = least(funds.unapplied, trade.open);
  if (funds.standsInFor !== undefined) funds.standsInFor = trade.id;
  if (fits(funds, trade) && isPositive(amount)) applyCredit(work, funds, trade, { date, amount });
}
