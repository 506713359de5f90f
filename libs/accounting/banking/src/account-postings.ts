/** Gathers what matching and reconciling are decided on, from any source of postings and records. */
import { addDays, endOfTime, type DateRange, type IsoDate } from '@counterfoil/calendar';
import type { Quantity } from '@counterfoil/money';
import { payments } from '@counterfoil/open-items';
import { receipts, type BankAccount } from '@counterfoil/payments';
import { each, type RecordFilter, type RecordSource } from '@counterfoil/records';
import type { ReportSource } from '@counterfoil/reports';
import { bankPostingOf, type BankPosting } from './posted-items';
import { reconcile, type Reconciliation } from './reconciliation';
import { importJobs, lineTag, linkKey, statementLines, type ImportJob, type StatementLine } from './records';

export type BankSource = Pick<ReportSource, 'catalog' | 'postings'> & { records: RecordSource };

const countedStates = ['pending', 'ready', 'imported', 'matched', 'ignored'];

type Linked = BankPosting & { line?: string };
type Figures = Pick<StatementLine, 'id' | 'date' | 'amount' | 'description' | 'state'>;

export async function linesOf(
  { records }: BankSource,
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

export async function postingsOf(
  source: BankSource,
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

export async function voidedIn({ records }: BankSource): Promise<Set<string>> {
  const voided = new Set<string>();
  for await (const { id } of each(records.scan(payments, { states: ['void'] }))) voided.add(id);
  for await (const { id } of each(records.scan(receipts, { states: ['void'] }))) voided.add(id);
  return voided;
}

export async function reconciliationOf(
  source: BankSource,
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
  const postings = await postingsOf(
    source,
    { account, currency },
    { end: date < endOfTime ? addDays(date, 1) : undefined },
    claims,
  );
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
