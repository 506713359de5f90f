/** The tax report's items from the summaries, where one item stands for all that the report does not tell apart. */
import type { IsoDate } from '@counterfoil/calendar';
import { postingDate } from '@counterfoil/ledger';
import { bills, creditNotes, invoices, type CreditNote, type Trade } from '@counterfoil/open-items';
import {
  kindNameOf,
  recordsWithIds,
  through,
  watchedPostings,
  type RecordSource,
  type Summary,
  type SummaryTotal,
  type WatchedSource,
} from '@counterfoil/records';
import type { BookEntry } from '@counterfoil/reports';
import { compareText } from '@counterfoil/text';
import { isPending, type TaxAccounts } from './tax-accounts';
import {
  accountsOfCodes,
  asReported,
  figuresOf,
  ItemFinder,
  sideOfUse,
  taxItems,
  type Found,
  type TaxItems,
  type TaxSource,
} from './tax-items';
import {
  codedTaxSummary,
  listedTaxSummary,
  pendingAccountsOf,
  pendingTaxSummary,
  taxAccountSummary,
} from './tax-lines';

export interface SummedTaxSource extends Pick<TaxSource, 'catalog'>, Omit<WatchedSource, 'records'> {
  records: Pick<RecordSource, 'scan' | 'summary'>;
  /** By position or id, in no order. */
  entriesAt?(wanted: (number | string)[]): Promise<BookEntry[]>;
}

export interface SummedTaxItems extends TaxItems {
  /** False if every document had to be read. */
  isSummed: boolean;
}

/**
 * Gives the same totals as `taxItems`. From the day `from`, each day has its own items. The days before it are added
 * together, and the date of those items is empty.
 */
export async function summedTaxItems(
  source: SummedTaxSource,
  to: IsoDate,
  from?: IsoDate,
): Promise<SummedTaxItems> {
  const summed = await fromSummaries(source, to, from);
  return { ...(summed ?? (await taxItems(source, to))), isSummed: summed !== undefined };
}

async function fromSummaries(
  source: SummedTaxSource,
  to: IsoDate,
  from: IsoDate | undefined,
): Promise<TaxItems | undefined> {
  const { records } = source;
  const { end } = through(to);
  const totalsOf = async <Key>(summary: Summary<Key>): Promise<SummaryTotal<Key>[] | undefined> => {
    const before = await records.summary?.(summary, { end: from ?? end });
    const within = from === undefined ? [] : await records.summary?.(summary, { begin: from, end });
    return before && within && before.concat(within);
  };
  const uses = await records.summary?.(taxAccountSummary, { end });
  const [coded, pending] = [await totalsOf(codedTaxSummary), await totalsOf(pendingTaxSummary)];
  if (uses === undefined || coded === undefined || pending === undefined) return undefined;
  const accounts = await accountsOfCodes(source);
  for (const { key } of uses) accounts.add(...key);
  const holdsPending = (account: string): boolean => isPending(accounts.mainUseOf(account));
  if (coded.some(({ key }) => !accounts.has(key[3]) || holdsPending(key[3]))) return undefined;
  if (!pending.every(({ key }) => holdsPending(key[0]))) return undefined;
  const found = await listedItems(source, accounts, to);
  if (found === undefined) return undefined;

  const summed = { type: 'coded', description: '' } as const;
  for (const { key, date = '', quantity: base, value } of coded) {
    const [use, side, code, account, currency, [day, covers] = [date, 0]] = key;
    found.push({
      ...{ ...summed, date: day, use, side, code, account, currency, entries: [], position: covers + 1 },
      ...figuresOf({ use, currency, base }, value),
    });
  }
  for (const { key, date = '', value } of pending) {
    const [account, currency, document] = key;
    const use = accounts.mainUseOf(account);
    found.push({
      ...{
        ...summed,
        date,
        use,
        side: sideOfUse(use),
        account,
        currency,
        document,
        entries: [],
        position: 1,
      },
      ...figuresOf({ use, currency, base: '0' }, value),
    });
  }
  return asReported(records, found, accounts);
}

/** What the summaries leave out: returns, uncoded tax and the like, of entries and documents alike. */
async function listedItems(
  source: SummedTaxSource,
  accounts: TaxAccounts,
  to: IsoDate,
): Promise<Found[] | undefined> {
  const listed = (await source.records.summary?.(listedTaxSummary, {}))?.map(({ key }) => key);
  const posted = await watchedPostings(source, to, (account) => accounts.has(account));
  if (listed === undefined || posted === undefined || source.entriesAt === undefined) return undefined;
  if (listed.some(([type]) => type === 'unmatched')) return undefined;
  const entries: BookEntry[] = [];
  for await (const earlier of posted.earlier) {
    if ((earlier.entry.document ?? earlier.entry.taxes) !== undefined) return undefined;
    entries.push(earlier);
  }

  const finder = new ItemFinder(accounts, to);
  const wanted: (number | string)[] = listed.flatMap((key) => (key[0] === 'entry' ? key[1] : []));
  const pendingAccounts = new Map<string | undefined, Set<string>>();
  for (const kind of [invoices, bills, creditNotes]) {
    const ids = listed.flatMap((key) =>
      key[0] === 'document' && kindNameOf(key[1]) === kind.name ? key[1] : [],
    );
    for (const document of await recordsWithIds<Trade | CreditNote>(source.records, kind, ids)) {
      if ((kind.columns(document as Trade & CreditNote).date ?? '') > to) continue;
      finder.addDocument(document);
      pendingAccounts.set(document.id, pendingAccountsOf(document));
      wanted.push(...document.history.flatMap((step) => (step.date <= to ? step.entries : [])));
    }
  }
  const inDateOrder = entries
    .concat(await source.entriesAt(wanted))
    .flatMap((own) => {
      const { entry } = own;
      const [first] = entry.postings
        .flatMap((posting) => (accounts.has(posting.account) ? postingDate(entry, posting) : []))
        .sort();
      return first === undefined || first > to ? [] : { own, first };
    })
    .sort((a, b) => compareText(a.first, b.first) || a.own.position - b.own.position);
  for (const { own } of inDateOrder) finder.addEntry(own);

  const found = finder.finish();
  const isSummed = ({ isOfStep, type }: Found): boolean => isOfStep === true && type === 'coded';
  const isBeyondSummaries = (item: Found): boolean =>
    item.isOfStep === true &&
    isPending(item.use) &&
    !(isSummed(item) && pendingAccounts.get(item.document)?.has(item.account));
  return found.some(isBeyondSummaries) ? undefined : found.filter((item) => !isSummed(item));
}
