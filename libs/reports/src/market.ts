/** Which price values a holding. Ledger and hledger differ, and a book follows one of them. */
import { addDays, endOfTime, type IsoDate } from '@counterfoil/calendar';
import type { Catalog, Dialect } from '@counterfoil/ledger';
import { momentOf, multiply, PriceGraph, type Rate } from '@counterfoil/money';
import type { ReportQuery } from './query';
import type { Series } from './series';
import type { BookPrice, ReportSource } from './source';

export type Holding = Pick<Series, 'commodity' | 'boughtWith' | 'fixedPrice'>;

/** Undefined leaves the holding as it is. */
export type Market = (holding: Holding) => Rate | undefined;

const endOfDay = (date: IsoDate): string => momentOf({ date, time: '23:59:59' });

/** The market at the end of the report, or at `periodEnd`, which is exclusive. */
export async function marketFor(
  source: ReportSource,
  query: ReportQuery,
  wanted: string | undefined,
  periodEnd?: IsoDate,
): Promise<Market> {
  const { catalog } = source;
  const rules = query.valuation ?? catalog.settings?.valuation ?? 'ledger';
  const current = await source.latestPrices(valuationMoment(query, rules, periodEnd));
  const ever = wanted === undefined ? await source.latestPrices(endOfDay(endOfTime)) : [];
  const market = rules === 'ledger' ? ledgerMarket(current, ever, catalog) : hledgerMarket(current, ever);
  if (wanted !== undefined) return (holding) => market.rateInto(holding, wanted);
  const currency = catalog.settings?.currency;
  return (holding) =>
    (currency === undefined ? undefined : market.rateInto(holding, currency)) ?? market.ownRate(holding);
}

function valuationMoment(
  { valueDate, range, today }: ReportQuery,
  rules: Dialect,
  periodEnd?: IsoDate,
): string {
  if (valueDate !== undefined) return endOfDay(valueDate);
  if (periodEnd !== undefined) return endOfDay(addDays(periodEnd, -1));
  if (rules === 'hledger') return endOfDay(range.end === undefined ? endOfTime : addDays(range.end, -1));
  // Ledger values at the first instant of the end date, so a price of that day counts.
  return range.end === undefined ? endOfDay(today) : momentOf({ date: range.end });
}

interface MarketRules {
  rateInto(holding: Holding, commodity: string): Rate | undefined;
  /** Into the commodity that the holding is usually priced in. */
  ownRate(holding: Holding): Rate | undefined;
}

function ledgerMarket(current: BookPrice[], ever: BookPrice[], catalog: Catalog): MarketRules {
  const graph = new PriceGraph(current);
  const moneys = new Set(ever.map(({ price }) => price.commodity));
  const usual = [...catalog.all('commodity')].find(([, { isDefault }]) => isDefault)?.[0];
  const rateInto = ({ commodity, fixedPrice }: Holding, target: string): Rate | undefined => {
    if (fixedPrice === undefined || commodity === target) return graph.freshestRate(commodity, target);
    const onward = graph.freshestRate(fixedPrice.commodity, target) ?? {
      ...fixedPrice,
      numerator: '1',
      denominator: '1',
    };
    return { ...onward, numerator: multiply(onward.numerator, fixedPrice.quantity) };
  };
  return {
    rateInto,
    ownRate(holding) {
      // What prices are quoted in is money, and has no market value of its own.
      if (moneys.has(holding.commodity)) return undefined;
      const target = holding.boughtWith ?? usual;
      return target === undefined ? graph.newestRate(holding.commodity) : rateInto(holding, target);
    },
  };
}

/** hledger uses quotes alone, never the costs in entries. */
function hledgerMarket(current: BookPrice[], ever: BookPrice[]): MarketRules {
  const quotes = current.filter(({ source }) => source === 'quote');
  const graph = new PriceGraph(quotes);
  const known = [...ever.filter(({ source }) => source === 'quote'), ...quotes];
  const usualTargets = new Map(known.map(({ commodity, price }) => [commodity, price.commodity]));
  return {
    rateInto: ({ commodity }, target) => graph.plainestRate(commodity, target),
    ownRate: ({ commodity }) => graph.plainestRate(commodity, usualTargets.get(commodity) ?? commodity),
  };
}
