/** Which price values a holding. Ledger and hledger differ, and a book follows one of them. */
import { addDays, endOfTime, type IsoDate } from '@counterfoil/calendar';
import { Callable, DateValue, evaluate, parseExpression, toHolding } from '@counterfoil/expressions';
import type { Environment, Expression, Holding, Value } from '@counterfoil/expressions';
import type { Catalog, Dialect } from '@counterfoil/ledger';
import { momentOf, multiply, PriceGraph, type Amount, type Price, type Rate } from '@counterfoil/money';
import type { ReportQuery } from './query';
import type { BookPrice, ReportSource } from './source';

/** Prices as they stood at one moment. Undefined leaves a holding as it is. */
export interface Market {
  /** Without a target, into the commodity that the holding is usually priced in. */
  rate(holding: Omit<Holding, 'quantity'>, target?: string): Rate | undefined;
}

export const endOfDay = (date: IsoDate): string => momentOf({ date, time: '23:59:59' });

export function valuationMoment(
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

export interface MarketOptions {
  rules: Dialect;
  /** Under hledger's rules, the costs in entries count as prices too. */
  infersPrices?: boolean;
  /** For valuation expressions. */
  environment: Environment;
}

/** Makes the market of any moment from the prices then in force. */
export class Markets {
  private readonly moneys: Set<string>;
  private readonly usualTarget: string | undefined;
  private readonly expressions = new Map<string, Expression>();

  /** `ever` holds the last price of every pair, whatever its date. */
  constructor(
    private readonly ever: BookPrice[],
    private readonly catalog: Catalog,
    private readonly options: MarketOptions,
  ) {
    this.moneys = new Set(ever.map(({ price }) => price.commodity));
    this.usualTarget = [...catalog.all('commodity')].find(([, { isDefault }]) => isDefault)?.[0];
  }

  static async of(source: ReportSource, options: MarketOptions): Promise<Markets> {
    return new Markets(await source.latestPrices(endOfDay(endOfTime)), source.catalog, options);
  }

  at(moment: string, current: BookPrice[]): Market {
    const market = this.options.rules === 'ledger' ? this.byLedger(moment, current) : this.byHledger(current);
    const currency = this.catalog.settings?.currency;
    if (currency === undefined) return market;
    return {
      rate: (holding, target) => market.rate(holding, target ?? currency) ?? market.rate(holding, target),
    };
  }

  private byLedger(moment: string, current: Price[]): Market {
    const graph = new PriceGraph(current);
    const onward = ({ quantity, commodity }: Amount, target = commodity): Rate => {
      const rate = graph.freshestRate(commodity, target) ?? { commodity, numerator: '1', denominator: '1' };
      return { ...rate, numerator: multiply(rate.numerator, quantity) };
    };
    return {
      rate: ({ commodity, lot }, wanted) => {
        // A commodity that prices are quoted in counts as money, and is not valued at market.
        if (wanted === undefined && this.moneys.has(commodity)) return undefined;
        const target = wanted ?? lot?.price?.commodity;
        if (target === commodity) return graph.freshestRate(commodity, target);
        const own =
          (lot?.fixed && lot.price) ||
          lot?.pinned ||
          (lot?.valuation && this.priceBy(lot.valuation, commodity, moment, target));
        if (own) return onward(own);
        const usual = target ?? this.usualTarget;
        if (usual === commodity) return undefined;
        return usual === undefined ? graph.newestRate(commodity) : graph.freshestRate(commodity, usual);
      },
    };
  }

  private byHledger(current: BookPrice[]): Market {
    const isQuote = ({ source }: BookPrice): boolean => source === 'quote';
    // On the same day, a quote takes priority over a price implied by a cost.
    const counted = this.options.infersPrices
      ? current.toSorted((a, b) => a.date.localeCompare(b.date) || Number(isQuote(a)) - Number(isQuote(b)))
      : current.filter(isQuote);
    const graph = new PriceGraph(counted);
    const quotes = [...this.ever, ...counted].filter(isQuote);
    const telling = quotes.length > 0 ? quotes : counted;
    const usualTargets = new Map(telling.map(({ commodity, price }) => [commodity, price.commodity]));
    return {
      rate: ({ commodity }, target) =>
        graph.plainestRate(commodity, target ?? usualTargets.get(commodity) ?? commodity),
    };
  }

  /** A valuation is a price, or a function of commodity, moment and target that gives one. */
  private priceBy(text: string, commodity: string, moment: string, target: string | undefined): Amount {
    const { environment } = this.options;
    const expression = this.expressions.get(text) ?? parseExpression(text, environment.syntax);
    this.expressions.set(text, expression);
    const args: Value[] = [commodity, new DateValue(moment.slice(0, 10), moment.slice(11)), target ?? null];
    const value = evaluate(expression, {
      environment,
      resolve: (name) => (name === 'date' ? args[1] : undefined),
    });
    return toHolding(value instanceof Callable ? value.call(args) : value);
  }
}
