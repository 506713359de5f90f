import { mapHoldings, placesOf, type DateValue, type Holding, type Value } from '@counterfoil/expressions';
import { convert, momentOf } from '@counterfoil/money';
import {
  compareKeys,
  Markets,
  priceKey,
  type BookPrice,
  type Market,
  type MarketOptions,
  type ReportSource,
} from '@counterfoil/reports';

/** Where to convert to. Without any, each holding goes into what it is usually priced in. */
export interface Target {
  commodity: string;
  /** Only holdings of this commodity. */
  from?: string;
  /** Even holdings of another target. */
  isForced?: boolean;
}

interface Pair {
  prices: BookPrice[];
  moments: string[];
}

const cachedMarketsMax = 64;

/** All of a book's prices in memory, for a report that values each line on its own day. */
export class MarketHistory {
  private readonly pairs = new Map<string, Pair>();
  private readonly cache = new Map<string, Market>();
  private readonly markets: Markets;

  /** `prices` are oldest first. */
  constructor(
    readonly prices: BookPrice[],
    source: ReportSource,
    options: MarketOptions,
  ) {
    for (const price of prices) {
      const key = `${price.commodity}\0${price.price.commodity}\0${price.source}`;
      const pair = this.pairs.get(key) ?? { prices: [], moments: [] };
      this.pairs.set(key, pair);
      pair.prices.push(price);
      pair.moments.push(momentOf(price));
    }
    this.markets = new Markets(this.latest('~'), source.catalog, options);
  }

  static async of(source: ReportSource, options: MarketOptions): Promise<MarketHistory> {
    const pages: BookPrice[][] = [];
    for await (const page of source.prices({ range: {}, order: 'date' })) pages.push(page);
    return new MarketHistory(pages.flat(), source, options);
  }

  at(moment: string): Market {
    let market = this.cache.get(moment);
    if (market === undefined) {
      if (this.cache.size === cachedMarketsMax) this.cache.clear();
      this.cache.set(moment, (market = this.markets.at(moment, this.latest(moment))));
    }
    return market;
  }

  /** The days from one to the other, both included, on which any of the commodities had a price. */
  daysWithPrices(commodities: Set<string>, from: string, to: string): string[] {
    const days = new Set<string>();
    for (const { prices, moments } of this.pairs.values()) {
      const [first] = prices;
      if (
        first === undefined ||
        !(commodities.has(first.commodity) || commodities.has(first.price.commodity))
      )
        continue;
      for (const { date } of prices.slice(
        countUpTo(moments, from),
        countUpTo(moments, momentOf({ date: to })),
      ))
        days.add(date);
    }
    return [...days].sort();
  }

  private latest(moment: string): BookPrice[] {
    const prices = [...this.pairs.values()].flatMap(
      (pair) => pair.prices[countUpTo(pair.moments, moment) - 1] ?? [],
    );
    return prices.sort((a, b) => compareKeys(priceKey(a), priceKey(b), 'date'));
  }
}

export function momentOfValue({ date, time }: DateValue): string {
  return momentOf({ date, time });
}

export function atMarket(value: Value, market: Market, targets: Target[]): Value {
  return mapHoldings(value, (holding) => {
    if (holding.commodity === '' && targets.length === 0) return holding;
    if (targets.length === 0) return converted(holding, market, undefined) ?? holding;
    const isTarget = targets.length > 1 && targets.some(({ commodity }) => commodity === holding.commodity);
    for (const { commodity, from = holding.commodity, isForced } of targets) {
      const result =
        from === holding.commodity && (isForced || !isTarget)
          ? converted(holding, market, commodity)
          : undefined;
      if (result !== undefined) return result;
    }
    return holding;
  });
}

function converted(holding: Holding, market: Market, target: string | undefined): Holding | undefined {
  const rate = market.rate(holding, target);
  if (rate === undefined) return undefined;
  if (rate.commodity === holding.commodity && rate.numerator === '1') return { ...holding, lot: undefined };
  const amount = convert(holding.quantity, rate);
  return { ...amount, places: Math.min(placesOf(amount), placesOf(holding) + 8) };
}

function countUpTo(moments: string[], moment: string): number {
  let [low, high] = [0, moments.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((moments[middle] ?? '') <= moment) low = middle + 1;
    else high = middle;
  }
  return low;
}
