/**
 * A return that is filed covers what the book held for its period at that moment. What is entered for the
 * period afterwards is reported on the first day that no return covered yet, so a filed figure never changes
 * and no tax falls between two returns.
 */
import { addDays, type IsoDate } from '@counterfoil/calendar';
import { daysNamed, refuse, type Days } from '@counterfoil/ledger';
import {
  documentFor,
  indexName,
  newDocument,
  reach,
  type Annotated,
  type Dated,
  type Document,
  type DocumentKind,
  type UnitOfWork,
} from '@counterfoil/records';

export interface TaxReturnInput extends Annotated, Dated, Partial<Days> {
  /** Instead of `from` and `to`. */
  period?: string;
  /** What the tax office calls it. */
  reference?: string;
}

/** Its date is the day of filing. */
export interface TaxReturn extends Document, Days {
  reference?: string;
  /** It covers the book up to this position. */
  covers: number;
  /** Why it was withdrawn. */
  reason?: string;
}

/** By id, the last day of each return that stands. */
const filedIndex = indexName('tax-returns');

export const taxReturns: DocumentKind<TaxReturn, 'tax-return'> = {
  name: 'tax-return',
  path: 'tax-returns',
  actions: { void: ['posted'] },
  columns: ({ from, to, date, state, reference }) => ({ sort: to, date, state, text: [reference, from, to] }),
  indexEntries: ({ id, state, to }) => [[filedIndex, id, state === 'void' ? null : to]],
};

const filedThrough = (work: UnitOfWork): IsoDate | undefined =>
  [...work.index<IsoDate>(filedIndex).values()].sort().at(-1);

export function fileTaxReturn(work: UnitOfWork, input: TaxReturnInput): TaxReturn {
  const last = filedThrough(work);
  const next = last && addDays(last, 1);
  const { from, to } = daysOf(work, input, next);
  const field = (own: string): string => (input.period === undefined ? own : 'period');
  if (next !== undefined && from !== next)
    refuse(
      'returns_out_of_order',
      `returns are filed through ${last}, so the next one starts on ${next}`,
      field('from'),
    );
  if (to < from) refuse('invalid_request', `it is before the first day, ${from}`, 'to');
  if (to > work.today) refuse('future_date', `the period has not ended by today, ${work.today}`, field('to'));
  const filed: TaxReturn = {
    ...newDocument(work, taxReturns, 'posted', input.date ?? work.today, input),
    from,
    to,
    reference: input.reference,
    covers: work.position,
  };
  work.save(taxReturns, filed, 'create');
  return filed;
}

function daysOf({ catalog }: UnitOfWork, { period, from, to }: TaxReturnInput, next?: IsoDate): Days {
  if (period === undefined)
    return {
      from: from ?? next ?? refuse('invalid_request', 'the first return needs it, or a period', 'from'),
      to: to ?? refuse('invalid_request', 'give it, or a period', 'to'),
    };
  const named = (from ?? to) === undefined ? daysNamed(period, catalog.settings) : undefined;
  return (
    named ??
    refuse(
      'invalid_request',
      'give a fiscal year, a quarter such as 2025Q1 or a month, without from and to',
      'period',
    )
  );
}

/** Withdraws the latest return, so that its period can be filed again with all that it holds by then. */
export function voidTaxReturn(work: UnitOfWork, name: string, input: Dated & { reason?: string }): void {
  const filed = documentFor(work, taxReturns, name, 'void');
  if (filed.to !== filedThrough(work))
    refuse('returns_out_of_order', 'a later return builds on this one; withdraw that first');
  filed.reason = input.reason;
  reach(filed, 'void', input.date ?? work.today);
  work.save(taxReturns, filed, 'void');
}

/** The day on which tax counts, by its date and its position in the log. `filed` is oldest first. */
export function reportingDateOf(filed: TaxReturn[], date: IsoDate, position: number): IsoDate {
  const through = filed.findLast(({ covers }) => covers < position)?.to;
  return through === undefined || date > through ? date : addDays(through, 1);
}
