/** What was recorded between two positions that changes the figures of a period. */
import { isWithin, type DateRange } from '@counterfoil/calendar';
import type { AuditedEntry, RestatedAccount } from '@counterfoil/contract';
import { isSameOrUnder, postingDate, sortAccounts } from '@counterfoil/ledger';
import { Balance, negateAmount, type Amount } from '@counterfoil/money';
import type { ReportSource } from '@counterfoil/reports';
import { eventsAt, recordingOf, type AuditedBook } from './events-at';

export interface RestatementScope {
  range: DateRange;
  account?: string;
}

/** After any posting of an entry. It fits PostgreSQL's integer. */
const lastIndex = 2 ** 31 - 1;

const covers = ({ account: ancestor }: RestatementScope, account: string): boolean =>
  ancestor === undefined || isSameOrUnder(account, ancestor);

/** Each account's own sum over the period, where it differs between the two states of the book. */
export async function restatedAccounts(
  earlier: ReportSource,
  later: ReportSource,
  scope: RestatementScope,
): Promise<RestatedAccount[]> {
  const [was, is] = [await sumsOf(earlier, scope), await sumsOf(later, scope)];
  return sortAccounts(new Set([...was.keys(), ...is.keys()])).flatMap((account) => {
    const [before = [], after = []] = [was.get(account), is.get(account)];
    const change = Balance.of([...after, ...before.map(negateAmount)]).amounts();
    return change.length === 0 ? [] : { account, before, after, change };
  });
}

/** The entries after a position that post into the scope, as recorded. */
export async function entriesBehind(
  audited: AuditedBook,
  scope: RestatementScope,
  after: number,
  limit: number,
): Promise<{ entries: AuditedEntry[]; hasMore: boolean }> {
  const positions = new Set<number>();
  for await (const page of audited.source.postings({
    range: scope.range,
    order: 'recorded',
    wanted: ({ account }) => covers(scope, account),
    after: { when: '', position: after, index: lastIndex },
  })) {
    for (const { position } of page) positions.add(position);
    if (positions.size > limit) break;
  }
  const events = await eventsAt(audited, [...positions].slice(0, limit));
  const entries = events.flatMap((event) => {
    if (event.type !== 'EntryPosted') return [];
    const { date, description, reverses, reason } = event.data;
    const postings = event.data.postings
      .map((posting) => ({
        account: posting.account,
        date: postingDate(event.data, posting),
        amount: posting.amount,
      }))
      .filter((posting) => covers(scope, posting.account) && isWithin(posting.date, scope.range));
    return { id: event.id, ...recordingOf(event), date, description, reverses, reason, postings };
  });
  return { entries, hasMore: positions.size > limit };
}

async function sumsOf(source: ReportSource, scope: RestatementScope): Promise<Map<string, Amount[]>> {
  const [totals = []] = await source.totals([scope.range], ({ account }) => covers(scope, account));
  const sums = new Map<string, Balance>();
  for (const { series, quantity } of totals)
    sums.set(series.account, (sums.get(series.account) ?? new Balance()).addSum(series.commodity, quantity));
  return new Map([...sums].map(([account, sum]) => [account, sum.amounts()]));
}
