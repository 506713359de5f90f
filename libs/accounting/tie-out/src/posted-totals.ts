/** The postings to some accounts, added up by all that the checks tell apart. */
import type { IsoDate } from '@counterfoil/calendar';
import { weightOf, type Entry, type Posting } from '@counterfoil/ledger';
import { Sum, type Quantity } from '@counterfoil/money';
import { each, kindNameOf, through, watchedPostings, type PostedKey, type Side } from '@counterfoil/records';
import type { TieOutSource } from './check';

export const openItemKinds = ['invoice', 'bill', 'credit-note', 'payment'];

/** An entry with this tag corrects an unexplained amount of stock, so it is no difference of its own. */
export const correctionTag = 'stock-correction';

export interface PostedTotal {
  account: string;
  commodity: string;
  costCommodity: string | null;
  documentKind: string;
  /** As in `PostedKey`, where the summary knows it. */
  side: Side | null;
  isVirtual: boolean;
  isStockCorrection: boolean;
  quantity: Quantity;
  /** At cost. */
  value: Quantity;
}

export function postedKeyOf({ document, tags }: Entry, posting: Posting, side: Side | null): PostedKey {
  const { account, amount, cost, kind } = posting;
  const key: PostedKey = [
    account,
    amount.commodity,
    cost?.commodity ?? null,
    kindNameOf(document ?? ''),
    side,
  ];
  if (kind !== undefined) key.push('virtual');
  if (tags?.[correctionTag] !== undefined) key.push('stock-correction');
  return key;
}

/** Up to the end of a day, from the summaries or else the postings. Never from the ledger's totals, which they check. */
export async function postedTotals(
  source: TieOutSource,
  date: IsoDate,
  isWanted: (account: string) => boolean,
): Promise<PostedTotal[]> {
  const watched = await watchedPostings(source, date, isWanted);
  const postings =
    watched?.earlier ??
    each(
      source.postings({ range: through(date), order: 'date', wanted: ({ account }) => isWanted(account) }),
    );
  const read = new Map<string, { key: PostedKey; quantity: Sum; value: Sum }>();
  for await (const { entry, posting } of postings) {
    const key = postedKeyOf(entry, posting, null);
    const total = read.get(JSON.stringify(key)) ?? { key, quantity: new Sum(), value: new Sum() };
    total.quantity.add(posting.amount.quantity);
    total.value.add(weightOf(posting).quantity);
    read.set(JSON.stringify(key), total);
  }
  return [
    ...(watched?.totals ?? []),
    ...Array.from(read.values(), (own) => ({
      ...own,
      quantity: own.quantity.quantity,
      value: own.value.quantity,
    })),
  ].map(({ key: [account, commodity, costCommodity, documentKind, side, ...traits], quantity, value }) => ({
    ...{ account, commodity, costCommodity, documentKind, side, quantity, value },
    ...{ isVirtual: traits.includes('virtual'), isStockCorrection: traits.includes('stock-correction') },
  }));
}
