/** Checking what a schedule is to post, and posting it for one date. */
import type { IsoDate } from '@counterfoil/calendar';
import { checkTotal, createTrade, draftTrade, price, type TradeInput } from '@counterfoil/invoicing';
import { completeDrafts, refuse, rewording, type EntryDraft } from '@counterfoil/ledger';
import { negate } from '@counterfoil/money';
import { checkUnit, Minor, namedAccount, type Side, type UnitOfWork } from '@counterfoil/records';
import { taxedEntry } from '@counterfoil/tax';
import type {
  Occurrence,
  PostingSchedule,
  RepeatedEntry,
  RepeatedTrade,
  ScheduleTemplate,
  Spread,
} from './records';

/** An entry carries the id of its schedule under this tag. */
const scheduleTag = 'schedule';

export const templateOf = ({ entry, invoice, bill, spread }: ScheduleTemplate): ScheduleTemplate => ({
  entry,
  invoice,
  bill,
  spread,
});

function under<Result>(part: keyof ScheduleTemplate, rule: () => Result): Result {
  return rewording(rule, (refusal) => ({
    ...refusal,
    field: refusal.field === undefined ? part : `${part}.${refusal.field}`,
  }));
}

/** Refuses now what would be refused on `date`, the first on which it is to be posted. Names become ids. */
export function checkedTemplate(
  work: UnitOfWork,
  { entry, invoice, bill, spread }: ScheduleTemplate,
  date: IsoDate,
  currency: string,
): ScheduleTemplate {
  if ([entry, invoice, bill, spread].filter(Boolean).length !== 1)
    refuse('invalid_request', 'a schedule has exactly one of entry, invoice, bill and spread');
  return {
    entry: entry && under('entry', () => checkedEntry(work, entry, date)),
    invoice: invoice && under('invoice', () => checkedTrade(work, 'sale', invoice, date)),
    bill: bill && under('bill', () => checkedTrade(work, 'purchase', bill, date)),
    spread: spread && under('spread', () => checkedSpread(work, spread, currency)),
  };
}

function checkedEntry(work: UnitOfWork, entry: RepeatedEntry, date: IsoDate): RepeatedEntry {
  const { catalog } = work;
  checkUnit(catalog, entry.unit, 'unit');
  if (entry.postings.length < 2)
    refuse('too_few_postings', 'an entry needs at least two postings', 'postings');
  const postings = entry.postings.map((posting, index) => {
    for (const field of ['date', 'assertion'] as const)
      if (posting[field] !== undefined)
        refuse('invalid_request', 'it holds for one day, so it cannot repeat', `postings[${index}].${field}`);
    return { ...posting, account: namedAccount(catalog, posting.account, `postings[${index}].account`) };
  });
  completeDrafts(taxedEntry(work, { date, description: '', postings }).postings, catalog);
  return { ...entry, postings };
}

function checkedTrade(work: UnitOfWork, side: Side, trade: RepeatedTrade, date: IsoDate): RepeatedTrade {
  const trial = draftTrade(work, side, { ...trade, reference: undefined, date });
  price(work, trial, date);
  checkTotal(trial);
  return { ...trade, party: trial.party };
}

function checkedSpread({ catalog }: UnitOfWork, spread: Spread, currency: string): Spread {
  checkUnit(catalog, spread.unit, 'unit');
  const debit = namedAccount(catalog, spread.debit, 'debit');
  const credit = namedAccount(catalog, spread.credit, 'credit');
  if (debit === credit)
    refuse('invalid_request', 'it must be another account than the one debited', 'credit');
  return { ...spread, debit, credit, amount: new Minor(currency).positive(spread.amount, 'amount') };
}

/** Returns what it made. */
export function postTemplate(
  work: UnitOfWork,
  { id, name, count, currency = '' }: PostingSchedule,
  { entry, invoice, bill, spread }: ScheduleTemplate,
  { ordinal, date: due, amount = '0' }: Occurrence,
  date: IsoDate,
): Pick<Occurrence, 'entry' | 'document'> {
  work.openDate(date);
  const post = (draft: Omit<EntryDraft, 'date'>): { entry: string } => ({
    entry: work.post(taxedEntry(work, { ...draft, date, tags: { ...draft.tags, [scheduleTag]: id } })),
  });
  if (entry) return post({ ...entry, description: entry.description ?? name });
  if (spread)
    return post({
      description: `${name}, ${ordinal} of ${count ?? 1}`,
      kind: 'adjusting',
      unit: spread.unit,
      postings: [
        { account: spread.debit, amount: { quantity: amount, commodity: currency } },
        { account: spread.credit, amount: { quantity: negate(amount), commodity: currency } },
      ],
    });
  // A vendor's reference may be on one bill only.
  const trade: TradeInput = invoice ?? { ...bill, reference: bill?.reference && `${bill.reference} ${due}` };
  return { document: createTrade(work, invoice ? 'sale' : 'purchase', { ...trade, date }).id };
}
