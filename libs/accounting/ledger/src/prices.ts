import {
  absolute,
  decimalPlaces,
  divide,
  isZero,
  quotientPlaces,
  type Amount,
  type Price,
} from '@counterfoil/money';
import type { Entry, Posting } from './entry';

/** A purchase or sale at a price also gives the commodity's market price on that day. A reversal gives none. */
export function pricesImpliedBy(entry: Entry): Price[] {
  if (entry.reverses !== undefined) return [];
  const prices: Price[] = [];
  for (const posting of entry.postings) {
    if (posting.cost === undefined || posting.offMarket || posting.lot?.fixed) continue;
    const price = unitPriceOf(posting);
    if (price === undefined || isZero(price.quantity) || posting.amount.commodity === '') continue;
    const point: Price = { date: entry.date, commodity: posting.amount.commodity, price };
    prices.push(posting.price ? point : { ...point, places: unitCostPlaces(posting) });
  }
  return prices;
}

/** The decimals that Ledger shows of a cost divided by its amount. */
export function unitCostPlaces({ amount, cost, costInferred }: Posting): number {
  const amountPlaces = decimalPlaces(amount.quantity);
  const costPlaces = decimalPlaces(cost?.quantity ?? '');
  return costInferred
    ? Math.min(costPlaces, 6) + 2 * amountPlaces + 2 * quotientPlaces
    : costPlaces + amountPlaces + quotientPlaces;
}

function unitPriceOf({ amount, price, totalPrice, cost, costInferred }: Posting): Amount | undefined {
  if (price !== undefined) return price;
  const total = costInferred ? cost : totalPrice;
  if (total === undefined || isZero(amount.quantity)) return undefined;
  return { quantity: absolute(divide(total.quantity, amount.quantity)), commodity: total.commodity };
}
