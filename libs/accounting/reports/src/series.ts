import { traitsOf, type Holding, type PostingInEntry, type PostingTraits } from '@counterfoil/expressions';
import { postingKind, postingStatus, type Entry, type Posting } from '@counterfoil/ledger';
import type { Amount, Sum } from '@counterfoil/money';
import type { FlowTraits } from './financial/flow-traits';

/** Postings of one series can be added up without losing anything that a balance may ask about. */
export interface Series extends PostingTraits {
  costCommodity?: string;
  /** What the lot was bought with, which Ledger values it in. */
  boughtWith?: string;
  fixedPrice?: Amount;
  valuation?: string;
  /** Only in a projection. */
  flow?: FlowTraits;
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
  if (lot?.valuation !== undefined) series.valuation = lot.valuation;
  return series;
}

export function seriesKey(series: Series): string {
  const { account, commodity, status, kind, costCommodity, boughtWith, fixedPrice, valuation, flow } = series;
  const flowKey = flow
    ? `${flow.role ?? ''},${flow.unit ?? ''},${flow.stage ?? ''},${flow.activity ?? ''},${flow.use ?? ''},` +
      `${flow.isUnexplained ? 'u' : ''}${flow.isPartlyCash ? 'p' : ''}`
    : '';
  const key = `${account}\0${commodity}\0${status}\0${kind}\0${flowKey}`;
  if ((boughtWith ?? valuation) === undefined) return key;
  return `${key}\0${JSON.stringify([costCommodity, boughtWith, fixedPrice?.quantity, valuation])}`;
}

/**
 * Keeps only what valuation needs of the lot. Unless the lot's price is fixed, only that price's commodity
 * matters.
 */
export function holdingOfSeries(
  { commodity, boughtWith, fixedPrice, valuation }: Series,
  quantity: string,
): Holding {
  if (fixedPrice !== undefined) return { quantity, commodity, lot: { price: fixedPrice, fixed: true } };
  if ((boughtWith ?? valuation) === undefined) return { quantity, commodity };
  return {
    quantity,
    commodity,
    lot: {
      price: boughtWith === undefined ? undefined : { quantity: '0', commodity: boughtWith },
      valuation,
    },
  };
}

const plainSeriesPerAccountMax = 8;

/** Something made once for each series, and found again without building the series' key. */
export class SeriesIndex<Made> {
  private readonly plain = new Map<string, { series: Series; made: Made }[]>();
  private readonly byKey = new Map<string, Made>();

  constructor(private readonly make: (series: Series) => Made) {}

  of(entry: Entry, posting: Posting): Made {
    const isPlain = posting.cost === undefined && posting.lot === undefined;
    const known = this.plain.get(posting.account) ?? [];
    if (isPlain) {
      const [status, kind] = [postingStatus(entry, posting), postingKind(posting)];
      for (const { series, made } of known) {
        if (series.status === status && series.commodity === posting.amount.commodity && series.kind === kind)
          return made;
      }
    }
    const series = seriesOf({ entry, posting });
    const key = seriesKey(series);
    const made = this.byKey.has(key) ? (this.byKey.get(key) as Made) : this.make(series);
    this.byKey.set(key, made);
    if (isPlain && known.length < plainSeriesPerAccountMax)
      this.plain.set(posting.account, [...known, { series, made }]);
    return made;
  }
}
