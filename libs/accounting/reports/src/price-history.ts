import { priceKey, type BookPrice, type ItemKey, type PriceScan, type ReportSource } from './source';

export interface PricePage {
  position: number;
  prices: BookPrice[];
  next?: ItemKey;
}

/** Quotes and the prices that trades imply, oldest first. */
export async function priceHistory(
  source: ReportSource,
  scan: Omit<PriceScan, 'order'>,
  limit: number,
): Promise<PricePage> {
  const { position } = source;
  const prices: BookPrice[] = [];
  for await (const page of source.prices({ ...scan, order: 'date' })) {
    for (const price of page) {
      const last = prices[limit - 1];
      if (last !== undefined) return { position, prices, next: priceKey(last) };
      prices.push(price);
    }
  }
  return { position, prices };
}
