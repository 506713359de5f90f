/**
 * The postings to control accounts, summed by what posted them. The document projector adds them up from the log,
 * apart from the ledger's own totals. It watches an account from the moment that the log shows it to be one.
 */
import type { IsoDate } from '@counterfoil/calendar';
import type { ReportSource, BookPosting } from '@counterfoil/reports';
import type { Side } from './document';
import type { RecordSource, Summary, SummaryTotal } from './kind';
import { through } from './summaries';

export type PostedKey = [
  account: string,
  commodity: string,
  costCommodity: string | null,
  /** The kind of the entry's document. Empty if it has none. */
  documentKind: string,
  /** Only of an invoice, bill, credit note or payment that is in the aging by the posting's day. */
  side: Side | null,
  ...traits: ('virtual' | 'stock-correction')[],
];

/** `quantity` is the amount, and `value` its cost or, without one, the amount again. */
export const postedSummary: Summary<PostedKey> = { name: 'posted' };
export const watchedSummary: Summary<[account: string, since: number]> = { name: 'watched' };

export interface WatchedSource extends Pick<ReportSource, 'totals' | 'postings'> {
  records: Pick<RecordSource, 'summary'>;
}

export interface WatchedPostings {
  totals: SummaryTotal<PostedKey>[];
  /** Those that were recorded before their account was watched, and so are in none of the totals. */
  earlier: AsyncIterable<BookPosting>;
}

/** All postings to some accounts up to the end of a day. Undefined if the source has no summaries. */
export async function watchedPostings(
  source: WatchedSource,
  date: IsoDate,
  isWanted: (account: string) => boolean,
): Promise<WatchedPostings | undefined> {
  const range = through(date);
  const all = await source.records.summary?.(postedSummary, range);
  if (all === undefined) return undefined;
  const totals = all.filter(({ key: [account] }) => isWanted(account));
  const missing = new Map<string, number>();
  const [inLedger = []] = await source.totals([range], ({ account }) => isWanted(account));
  for (const { series, count } of inLedger)
    missing.set(series.account, (missing.get(series.account) ?? 0) + count);
  for (const { key, count } of totals) missing.set(key[0], (missing.get(key[0]) ?? 0) - count);
  for (const [account, count] of missing) if (count <= 0) missing.delete(account);
  const watched = missing.size === 0 ? [] : await source.records.summary?.(watchedSummary, {});
  if (watched === undefined) return undefined;
  const since = new Map(watched.map(({ key }) => key));

  async function* earlier(): AsyncIterable<BookPosting> {
    let left = [...missing.values()].reduce((total, count) => total + count, 0);
    if (left === 0) return;
    const wanted = ({ account }: { account: string }): boolean => missing.has(account);
    for await (const page of source.postings({ range, order: 'date', wanted }))
      for (const found of page) {
        if (found.position >= (since.get(found.posting.account) ?? Infinity)) continue;
        yield found;
        if (--left === 0) return;
      }
  }
  return { totals, earlier: earlier() };
}
