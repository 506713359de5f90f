/** Gathers from the read models what matching and reconciling are decided on. */
import {
  bankPostingOf,
  byValue,
  importJobs,
  lineTag,
  linkKey,
  matchableItems,
  openDocumentOf,
  OpenDocuments,
  reconcile,
  statementLines,
  type BankPosting,
  type ImportJob,
  type OpenDocument,
  type Reconciliation,
  type StatementLine,
} from '@counterfoil/banking';
import { addDays, daysBetween, endOfTime, type DateRange, type IsoDate } from '@counterfoil/calendar';
import type { LineCandidates } from '@counterfoil/contract';
import { isNegative, type Quantity } from '@counterfoil/money';
import { bills, invoices, payments } from '@counterfoil/open-items';
import { receipts, type BankAccount } from '@counterfoil/payments';
import type { BookSource } from '@counterfoil/read-models';
import { each, equals, type RecordFilter } from '@counterfoil/records';

const candidatesMax = 20;
/** The furthest that a line can be from a posting that it was matched to. */
const linkDaysMax = 366;
const countedStates = ['pending', 'ready', 'imported', 'matched', 'ignored'];

type Linked = BankPosting & { line?: string };
type Figures = Pick<StatementLine, 'id' | 'date' | 'amount' | 'description' | 'state'>;

async function linesOf(
  { records }: BookSource,
  filter: RecordFilter,
): Promise<{ lines: Figures[]; claims: Map<string, string> }> {
  const lines: Figures[] = [];
  const claims = new Map<string, string>();
  for await (const page of records.scan(statementLines, filter))
    for (const { id, date, amount, description, state, links = [] } of page) {
      lines.push({ id, date, amount, description, state });
      for (const link of links) claims.set(linkKey(link), id);
    }
  return { lines, claims };
}

async function postingsOf(
  source: BookSource,
  { account, currency }: Pick<ImportJob, 'account' | 'currency'>,
  range: DateRange,
  claims: Map<string, string>,
): Promise<Linked[]> {
  const postings: Linked[] = [];
  const wanted = (series: { account: string; commodity: string }): boolean =>
    series.account === account && series.commodity === currency;
  for await (const page of source.postings({ range, order: 'date', wanted }))
    for (const { id, entry, index } of page) {
      const posting = bankPostingOf(id, entry, index);
      const tagged = index === 0 && entry.reverses === undefined ? entry.tags?.[lineTag] : undefined;
      if (posting !== undefined) postings.push({ ...posting, line: claims.get(linkKey(posting)) ?? tagged });
    }
  return postings;
}

async function voidedIn({ records }: BookSource): Promise<Set<string>> {
  const voided = new Set<string>();
  for await (const { id } of each(records.scan(payments, { states: ['void'] }))) voided.add(id);
  for await (const { id } of each(records.scan(receipts, { states: ['void'] }))) voided.add(id);
  return voided;
}

export async function candidatesFor(
  source: BookSource,
  line: StatementLine,
  job: ImportJob,
  days: number,
): Promise<LineCandidates> {
  const { date, amount, bankAccount } = line;
  const [from, to] = [addDays(date, -days - linkDaysMax), addDays(date, days + linkDaysMax)];
  // A linked line has the amount of its postings, so only lines of this amount can have taken a candidate.
  const search = byValue(amount);
  const { claims } = await linesOf(source, {
    party: bankAccount,
    states: ['imported', 'matched'],
    from,
    to,
    search,
  });
  // A reversal may come any time later.
  const postings = await postingsOf(source, job, { begin: addDays(date, -days) }, claims);
  const taken = new Set(postings.filter((posting) => posting.line !== undefined).map(linkKey));
  const distance = (item: { date: IsoDate }): number => Math.abs(daysBetween(item.date, date));
  const posted = matchableItems(postings, await voidedIn(source), (link) => taken.has(linkKey(link)))
    .filter((item) => equals(item.amount, amount) && distance(item) <= days)
    .sort((a, b) => distance(a) - distance(b));
  const open: OpenDocument[] = [];
  const trades = source.records.scan(isNegative(amount) ? bills : invoices, {
    states: ['approved'],
    openOn: endOfTime,
    to: date,
  });
  for await (const trade of each(trades)) open.push(...[openDocumentOf(trade) ?? []].flat());
  const documents = new OpenDocuments(open, job.currency).fitting(line);
  return {
    position: source.position,
    posted: posted.slice(0, candidatesMax),
    documents: documents.slice(0, candidatesMax),
  };
}

export async function reconciliationOf(
  source: BookSource,
  { id, account, currency: own }: BankAccount,
  given: { date?: IsoDate; balance?: Quantity; today: IsoDate },
): Promise<Reconciliation> {
  const jobs: ImportJob[] = [];
  for await (const job of each(source.records.scan(importJobs, { party: id })))
    if (job.counts.discarded === 0) jobs.push(job);
  const ends = jobs.flatMap(({ to }) => to ?? []).sort();
  const date = given.date ?? ends.at(-1) ?? given.today;
  const currency = jobs.at(-1)?.currency ?? own ?? source.catalog.settings?.currency ?? '';
  const { lines, claims } = await linesOf(source, { party: id, states: countedStates });
  const postings = await postingsOf(source, { account, currency }, { end: addDays(date, 1) }, claims);
  return reconcile({
    date,
    currency,
    bankBalance: given.balance,
    jobs,
    lines,
    postings,
    voided: await voidedIn(source),
  });
}
