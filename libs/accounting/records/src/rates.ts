import type { IsoDate } from '@counterfoil/calendar';
import { refuse, type RecordedEvent } from '@counterfoil/ledger';
import { divide, momentOf, roundAway, withPlaces, type Quantity } from '@counterfoil/money';
import { equals, isPositive } from './figures';
import { indexName } from './index-facts';
import type { IndexEntry } from './kind';
import type { UnitOfWork } from './unit-of-work';

type Quote = [moment: string, price: Quantity];

const withdrawn = indexName('withdrawn-prices');
const quotesOf = (commodity: string, target: string): string => indexName('prices', commodity, target);
const inversePlaces = 12;

export function rateIndexEntries(event: RecordedEvent): IndexEntry[] {
  if (event.type === 'PriceWithdrawn') return [[withdrawn, event.data.priceId, true]];
  if (event.type !== 'PriceRecorded') return [];
  const { commodity, price } = event.data;
  return [
    [quotesOf(commodity, price.commodity), event.id, [momentOf(event.data), price.quantity] satisfies Quote],
  ];
}

/** What one unit of a currency is worth: as given, or by the latest quote up to the date, either way round. */
export function rateOn(
  work: UnitOfWork,
  { currency, bookCurrency }: { currency: string; bookCurrency: string },
  date: IsoDate,
  given?: Quantity,
): Quantity {
  if (currency === bookCurrency)
    return given === undefined || equals(given, '1')
      ? '1'
      : refuse('invalid_rate', `${currency} needs no rate in this book`, 'rate');
  if (given !== undefined)
    return isPositive(given) ? given : refuse('invalid_rate', 'a rate is above zero', 'rate');
  return (
    priceOn(work, { currency, bookCurrency }, date) ??
    refuse(
      'missing_rate',
      `the book has no price of ${currency} in ${bookCurrency} on or before ${date}; record one, or give the rate`,
      'rate',
    )
  );
}

/** By the book's latest quote up to the date, if it has one. */
export function priceOn(
  work: UnitOfWork,
  { currency, bookCurrency }: { currency: string; bookCurrency: string },
  date: IsoDate,
): Quantity | undefined {
  const indexes = [quotesOf(bookCurrency, currency), quotesOf(currency, bookCurrency)];
  work.need({ indexes: [...indexes, withdrawn] });
  let latest: { moment: string; price: Quantity; isInverse: boolean } | undefined;
  for (const index of indexes)
    for (const [id, [moment, price]] of work.index<Quote>(index)) {
      const counts =
        moment.slice(0, date.length) <= date && isPositive(price) && !work.index(withdrawn).has(id);
      if (counts && moment >= (latest?.moment ?? ''))
        latest = { moment, price, isInverse: index === indexes[0] };
    }
  if (latest === undefined) return undefined;
  return latest.isInverse ? withPlaces(roundAway(divide('1', latest.price), inversePlaces), 0) : latest.price;
}

/** A book without a currency keeps each document in its own. */
export function currenciesOf(
  { catalog }: UnitOfWork,
  given?: string,
): { currency: string; bookCurrency: string } {
  const currency =
    given ??
    catalog.settings?.currency ??
    refuse('no_currency', 'give one, or give the book one', 'currency');
  return { currency, bookCurrency: catalog.settings?.currency ?? currency };
}

export function bookCurrencyOf({ catalog }: UnitOfWork): string {
  return catalog.settings?.currency ?? refuse('no_currency', 'this needs a book with a currency');
}
