import type { IsoDate } from '@counterfoil/calendar';
import type { Holding } from '@counterfoil/expressions';
import type { Catalog } from '@counterfoil/ledger';
import { Balance, convert, isZero, withPlaces, type Amount, type Rate } from '@counterfoil/money';
import { bookEnvironment } from './environment';
import { Markets, valuationMoment } from './market';
import type { ReportQuery } from './query';
import { holdingOfSeries, type Series, type SeriesTotal } from './series';
import type { ReportSource } from './source';

/**
 * How a report counts postings. They are added up as holdings and valued last, so that a conversion rounds
 * once for each figure, and equal holdings cancel exactly.
 */
export interface Measure {
  /** The name that the series is added up under, and whether by its cost. */
  holdingOf(series: Series): { name: string; atCost: boolean };
  value(holdings: Balance): Amount[];
  /** For a single posting, whose amount is shown even if it is zero. */
  valueOne(holding: Amount): Amount;
}

export async function measureFor(
  source: ReportSource,
  query: ReportQuery,
  periodEnd?: IsoDate,
): Promise<Measure> {
  const { catalog } = source;
  const { value } = query;
  if (value?.at !== 'market') {
    return {
      holdingOf({ commodity, costCommodity }) {
        const atCost = value !== undefined && costCommodity !== undefined;
        return { name: atCost ? costCommodity : commodity, atCost };
      },
      value: (holdings) => holdings.amounts().map((amount) => inBookStyle(amount, catalog)),
      valueOne: (holding) => inBookStyle(holding, catalog),
    };
  }
  const rules = query.valuation ?? catalog.settings?.valuation ?? 'ledger';
  const moment = valuationMoment(query, rules, periodEnd);
  const markets = await Markets.of(source, { rules, environment: bookEnvironment(catalog, query.today) });
  const market = markets.at(moment, await source.latestPrices(moment));
  const known = new Map<string, { commodity: string; rate: Rate | undefined }>();
  const atMarket = ({ quantity, commodity: name }: Amount): Amount => {
    let found = known.get(name);
    if (found === undefined) {
      const holding = parseHolding(name);
      known.set(
        name,
        (found = { commodity: holding.commodity, rate: market.rate(holding, value.commodity) }),
      );
    }
    const { commodity, rate } = found;
    return rate === undefined ? { quantity, commodity } : convert(quantity, rate);
  };
  return {
    holdingOf: (series) => ({ name: nameHolding(series), atCost: false }),
    value(holdings) {
      const values = holdings.amounts().map(atMarket);
      const sums =
        values.length > 1 ? Balance.of(values).amounts() : values.filter(({ quantity }) => !isZero(quantity));
      return sums.map((amount) => inBookStyle(amount, catalog));
    },
    valueOne: (holding) => inBookStyle(atMarket(holding), catalog),
  };
}

export function addTotal(holdings: Balance, total: SeriesTotal, measure: Measure): void {
  const { name, atCost } = measure.holdingOf(total.series);
  holdings.addSum(name, atCost ? total.cost : total.quantity);
}

/** Exact, with the commodity's usual decimals, so that one value always has one spelling. */
export function inBookStyle({ quantity, commodity }: Amount, catalog: Catalog): Amount {
  return { quantity: withPlaces(quantity, catalog.styleOf(commodity).precision), commodity };
}

function nameHolding(series: Series): string {
  const { commodity, lot } = holdingOfSeries(series, '0');
  return lot === undefined ? commodity : `${commodity}\0${JSON.stringify(lot)}`;
}

function parseHolding(name: string): Omit<Holding, 'quantity'> {
  const [commodity = '', lot] = name.split('\0');
  return { commodity, lot: lot === undefined ? undefined : (JSON.parse(lot) as Holding['lot']) };
}
