import { endOfTime, type IsoDate } from '@counterfoil/calendar';
import { divide, momentOf, round, withPlaces, type Quantity } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { bookEnvironment } from '../environment';
import { endOfDay, Markets } from '../market';
import type { BookPrice, ReportSource } from '../source';

const ratePlaces = 12;

/**
 * One decimal rate for each commodity, so that what balanced before it was converted still does. The newest price
 * of any of the books counts, and the first book's where two are equally new.
 */
export async function ratesOn(
  date: IsoDate,
  currency: string,
  sources: [ReportSource, ...ReportSource[]],
): Promise<(commodity: string) => Quantity | undefined> {
  const [{ catalog }] = sources;
  const pricesOn = async (day: IsoDate): Promise<BookPrice[]> => {
    const prices: BookPrice[][] = [];
    for (const source of sources) prices.unshift(await source.latestPrices(endOfDay(day)));
    return prices.flat().sort((a, b) => compareText(momentOf(a), momentOf(b)));
  };
  const markets = new Markets(await pricesOn(endOfTime), catalog, {
    rules: catalog.settings?.valuation ?? 'ledger',
    environment: bookEnvironment(catalog, date),
  });
  const market = markets.at(endOfDay(date), await pricesOn(date));
  const rates = new Map<string, Quantity | undefined>([[currency, '1']]);
  return (commodity) => {
    if (!rates.has(commodity)) {
      const rate = market.rate({ commodity }, currency);
      rates.set(
        commodity,
        rate?.commodity === currency
          ? withPlaces(round(divide(rate.numerator, rate.denominator), ratePlaces), 0)
          : undefined,
      );
    }
    return rates.get(commodity);
  };
}
