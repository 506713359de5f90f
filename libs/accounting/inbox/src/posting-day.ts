/** On which day a published document is posted. */
import { laterOf, type IsoDate } from '@counterfoil/calendar';
import type { CreditNote, Trade } from '@counterfoil/open-items';
import { firstOpenDay, type Side, type UnitOfWork } from '@counterfoil/records';
import type { StatedDocument } from './stated';

/** A vendor's document may come after its period was locked. Our own would have been in time, and stays refused. */
export const openDayFor = ({ catalog }: UnitOfWork, side: Side, date: IsoDate): IsoDate =>
  side === 'purchase' ? laterOf(date, firstOpenDay(catalog)) : date;

export function postingDayOf(work: UnitOfWork, document: Trade | CreditNote, date: IsoDate): IsoDate {
  const day = openDayFor(work, document.side, date);
  if (day !== date)
    (document.warnings ??= []).push(`Its date, ${date}, is in a locked period, so it is posted on ${day}`);
  return day;
}

/** A supply is earned and taxed on its own day, if that is before the invoice and is still open. */
export function supplyDayOf(work: UnitOfWork, trade: Trade, { date, taxPoint }: StatedDocument): IsoDate {
  if (taxPoint === undefined || taxPoint === date) return postingDayOf(work, trade, date);
  trade.taxPoint = taxPoint;
  const isLocked = taxPoint < firstOpenDay(work.catalog);
  if (taxPoint < date && !isLocked) return taxPoint;
  const why = isLocked ? 'is in a locked period' : 'is after its date';
  const day = postingDayOf(work, trade, date);
  (trade.warnings ??= []).push(`Its tax point, ${taxPoint}, ${why}, so it is posted on ${day}`);
  return day;
}
