/** Gathers from the read models what a statement line may be matched to. */
import {
  byValue,
  linesOf,
  linkKey,
  matchableItems,
  openDocumentOf,
  OpenDocuments,
  postingsOf,
  voidedIn,
  type ImportJob,
  type OpenDocument,
  type StatementLine,
} from '@counterfoil/banking';
import { addDays, daysBetween, endOfTime, type IsoDate } from '@counterfoil/calendar';
import type { LineCandidates } from '@counterfoil/contract';
import { isNegative } from '@counterfoil/money';
import { bills, invoices } from '@counterfoil/open-items';
import type { BookSource } from '@counterfoil/read-models';
import { each, equals } from '@counterfoil/records';

const candidatesMax = 20;
/** The furthest that a line can be from a posting that it was matched to. */
const linkDaysMax = 366;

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
