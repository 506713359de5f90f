import type { BookClient } from '@counterfoil/client';

/**
 * Makes a journal's currency the book's, if no posting is in the book's own, as when it says USD and the journal $.
 * Returns the new currency and position. A book that must keep its currency is left as it is, and the overview then
 * says what is left out.
 */
export async function adoptJournalCurrency(
  client: BookClient,
  minPosition: number,
): Promise<{ currency: string; position: number } | undefined> {
  const { suggestedCurrency: currency } = await client.trend({ minPosition });
  return currency ? { currency, position: (await client.open({ currency })).position } : undefined;
}
