import { traitsOf, type PostingInEntry, type PostingTraits } from '@counterfoil/expressions';
import type { Amount, Sum } from '@counterfoil/money';

/** Postings of one series can be added up without losing anything that a balance may ask about. */
export interface Series extends PostingTraits {
  costCommodity?: string;
  /** What the lot was bought with, which Ledger values it in. */
  boughtWith?: string;
  fixedPrice?: Amount;
}

export interface SeriesTotal {
  series: Series;
  count: number;
  quantity: Sum;
  /** In the series' `costCommodity`; zero if it has none. */
  cost: Sum;
}

export function seriesOf(item: PostingInEntry): Series {
  const { cost, lot } = item.posting;
  const series: Series = traitsOf(item);
  const boughtWith = (lot?.price ?? cost)?.commodity;
  if (cost !== undefined) series.costCommodity = cost.commodity;
  if (boughtWith !== undefined) series.boughtWith = boughtWith;
  if (lot?.fixed && lot.price !== undefined) series.fixedPrice = lot.price;
  return series;
}

export function seriesKey({
  account,
  commodity,
  status,
  kind,
  costCommodity,
  boughtWith,
  fixedPrice,
}: Series): string {
  const key = `${account}\0${commodity}\0${status}\0${kind}`;
  return boughtWith === undefined
    ? key
    : `${key}\0${JSON.stringify([costCommodity, boughtWith, fixedPrice?.quantity])}`;
}
