/** What is open at the end of a day, from the actions dated up to it, at its carried value. */
import { daysBetween, type IsoDate } from '@counterfoil/calendar';
import { add, isZero, negate, type Quantity } from '@counterfoil/money';
import { Minor, type RecordSource, type Side } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import { openItemsOn, isTrade } from './open-items';

export const agingBuckets = ['current', '1-30', '31-60', '61-90', 'over-90'] as const;
export type AgingBucket = (typeof agingBuckets)[number];

export interface AgingFigures {
  /** The book's currency. A book without one has figures for each currency. */
  currency: string;
  buckets: Record<AgingBucket, Quantity>;
  open: Quantity;
  /** Unapplied payments and credit notes. */
  credits: Quantity;
  /** Open less credits. */
  balance: Quantity;
}

export interface AgedDocument {
  id: string;
  number?: string;
  date: IsoDate;
  dueDate?: IsoDate;
  daysLate?: number;
  bucket: AgingBucket | 'credit';
  currency: string;
  open: Quantity;
  value: Quantity;
}

export interface Aging {
  date: IsoDate;
  side: Side;
  parties: (AgingFigures & { party: string; name: string; documents?: AgedDocument[] })[];
  totals: AgingFigures[];
}

export async function aging(
  records: RecordSource,
  side: Side,
  date: IsoDate,
  { party, lists = false }: { party?: string; lists?: boolean },
): Promise<Aging> {
  const parties = new Map<string, Aging['parties'][number]>();
  const totals = new Map<string, AgingFigures>();
  for await (const openItem of openItemsOn(records, side, { party, to: date, openOn: date })) {
    const { id, number, currency, bookCurrency } = openItem;
    const steps = openItem.history.filter((step) => step.date <= date);
    const open = new Minor(currency).sum(steps.map((step) => step.open));
    const value = new Minor(bookCurrency).sum(steps.map((step) => step.value ?? step.open));
    if (isZero(open) && isZero(value)) continue;
    const dueDate = isTrade(openItem) ? (openItem.dueDate ?? openItem.date) : undefined;
    const daysLate = dueDate === undefined ? undefined : daysBetween(dueDate, date);
    const bucket =
      daysLate === undefined ? 'credit' : (agingBuckets[Math.max(0, Math.ceil(daysLate / 30))] ?? 'over-90');
    const key = `${openItem.party}\t${bookCurrency}`;
    const row = parties.get(key) ?? {
      party: openItem.party,
      name: openItem.partyName,
      ...nothingIn(bookCurrency),
      documents: lists ? [] : undefined,
    };
    const total = totals.get(bookCurrency) ?? nothingIn(bookCurrency);
    row.documents?.push({
      id,
      number,
      date: openItem.date,
      dueDate,
      daysLate,
      bucket,
      currency,
      open,
      value,
    });
    for (const figures of [row, total]) count(figures, bucket, value);
    parties.set(key, row);
    totals.set(bookCurrency, total);
  }
  return {
    date,
    side,
    parties: [...parties.values()].sort((a, b) => compareText(a.name, b.name)),
    totals: [...totals.values()],
  };
}

function count(figures: AgingFigures, bucket: AgedDocument['bucket'], value: Quantity): void {
  figures.balance = add(figures.balance, value);
  if (bucket === 'credit') figures.credits = add(figures.credits, negate(value));
  else {
    figures.open = add(figures.open, value);
    figures.buckets[bucket] = add(figures.buckets[bucket], value);
  }
}

function nothingIn(currency: string): AgingFigures {
  const { zero } = new Minor(currency);
  const buckets = Object.fromEntries(agingBuckets.map((bucket) => [bucket, zero])) as AgingFigures['buckets'];
  return { currency, buckets, open: zero, credits: zero, balance: zero };
}
