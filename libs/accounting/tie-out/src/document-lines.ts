/** What invoices, bills, credit notes and payments add to the summaries of the tie-out. They use no entry. */
import { laterOf, type IsoDate } from '@counterfoil/calendar';
import type { Method } from '@counterfoil/ledger';
import { isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { isTrade, wasInProgress, type Funds, type Trade } from '@counterfoil/open-items';
import {
  hasEffect,
  lineOf,
  sum,
  type HistoryStep,
  type RecordColumns,
  type Side,
  type Summary,
  type SummaryLine,
} from '@counterfoil/records';
import { pendingAccountsOf } from '@counterfoil/tax';
import { unearnedAndUnpaid, type PricedItem } from './document-differences';

/** `value` is the aging's balance. */
export const agingSummary: Summary<[side: Side, currency: string]> = { name: 'aging' };

export const partySummary: Summary<
  | [side: Side, type: 'control' | 'credits', account: string]
  /** `value` counts the invoices or bills that stand. */
  | [side: Side, type: 'method', method: Method]
  | [side: Side, type: 'cash-method' | 'unearned', currency: string]
  /** A document that may have a line on an account of parties. */
  | [side: Side, type: 'listed', id: string]
  /** What the lines of the other documents are on. */
  | [side: Side, type: 'line', account: string]
> = { name: 'parties' };

/** `value` is the tax that documents say is waiting for payment, debit positive. */
export const waitingTaxSummary: Summary<[account: string, currency: string]> = { name: 'waiting-tax' };

/** A version of a document that has been posted. */
export interface PostedVersion extends Pick<RecordColumns, 'closed'> {
  item: Trade | Funds;
  /** The first day on which reports find it. */
  date: IsoDate;
  /** Those that the version before did not have. */
  steps: HistoryStep[];
}

const carried = ({ value, open }: HistoryStep): Quantity => value ?? open;

/** For its first version. */
export function firstLinesOf(
  { item, date }: PostedVersion,
  isPartyAccount: (account: string) => boolean,
): SummaryLine[] {
  const { side, id } = item;
  const lines = [
    isTrade(item)
      ? lineOf(partySummary, [side, 'control', item.accounts.control], date)
      : lineOf(partySummary, [side, 'credits', item.creditsAccount], date),
  ];
  if (!('lines' in item)) return lines;
  const accounts = [...new Set((item as PricedItem).lines.map(({ account }) => account))];
  if (item.isOpening || accounts.some(isPartyAccount))
    return [...lines, lineOf(partySummary, [side, 'listed', id], date)];
  return [...lines, ...accounts.map((account) => lineOf(partySummary, [side, 'line', account]))];
}

/** What its new steps add. */
export function stepLinesOf({ item, date, steps }: PostedVersion): SummaryLine[] {
  const { side, bookCurrency: currency } = item;
  const lines = steps.flatMap(({ date: day, pendingTax = {} }) =>
    Object.entries(pendingTax).map(([account, value]) =>
      lineOf(waitingTaxSummary, [account, currency], laterOf(date, day), '0', value),
    ),
  );
  if (!isTrade(item) || (item.method !== 'cash' && !wasInProgress(item))) return lines;
  const type = item.method === 'cash' ? 'cash-method' : 'unearned';
  lines.push(lineOf(partySummary, [side, type, currency], date));
  for (const step of steps) {
    const value = type === 'cash-method' ? negate(carried(step)) : step.reclassified;
    if (value !== undefined)
      lines.push(lineOf(partySummary, [side, type, currency], laterOf(date, step.date), '0', value));
  }
  return lines;
}

/**
 * Lines that take the place of those of the version before. One without a date is a figure of the document, and
 * a change in it counts on the day of the action that made it.
 */
export function standingLinesOf({ item, date, closed }: PostedVersion): SummaryLine[] {
  const { side, bookCurrency: currency, history } = item;
  const aged = (day: IsoDate, value: Quantity): SummaryLine =>
    lineOf(agingSummary, [side, currency], laterOf(date, day), '0', value);
  // The aging drops a document once nothing of it is open, whatever value it may still carry.
  const open = history.filter((step) => closed === undefined || step.date < closed);
  const lines = open.map((step) => aged(step.date, carried(step)));
  if (closed !== undefined) lines.push(aged(closed, negate(sum(open.map(carried)))));
  if (isTrade(item)) {
    if (hasEffect(item) && !item.isOpening)
      lines.push(lineOf(partySummary, [side, 'method', item.method], date, '0', '1'));
    if (item.method !== 'cash' && wasInProgress(item))
      lines.push(
        lineOf(partySummary, [side, 'unearned', currency], undefined, '0', negate(unearnedAndUnpaid(item))),
      );
  }
  if ('lines' in item)
    for (const account of pendingAccountsOf(item)) {
      const held = sum(item.held.map((own) => (own.account === account ? own.value : undefined)));
      const corrected = sum(history.map(({ pendingTax }) => pendingTax?.[account]));
      lines.push(lineOf(waitingTaxSummary, [account, currency], undefined, '0', subtract(held, corrected)));
    }
  return lines.filter(({ value }) => !isZero(value));
}
