import { dateText, isWithin } from '@counterfoil/calendar';
import { matchesPosting, termsAbout } from '@counterfoil/expressions';
import { postingDate } from '@counterfoil/ledger';
import {
  absolute,
  decimalPlaces,
  divide,
  isZero,
  round,
  scaleAmount,
  withPlaces,
  type Amount,
  type Price,
} from '@counterfoil/money';
import type { ReportSource } from '@counterfoil/reports';
import { compareText } from '@counterfoil/text';
import { symbolOf } from './amount-text';
import { shownPrice } from './entry-text';
import { asLines } from './name-lists';
import type { Report } from './report';
import { entriesOf } from './tables/derived';

const reversePlaces = 8;

export async function quotesOf(source: ReportSource): Promise<Price[]> {
  const pages: Price[][] = [];
  for await (const page of source.prices({ range: {}, order: 'date', source: 'quote' })) pages.push(page);
  return pages.flat();
}

export async function pricesText(report: Report): Promise<string> {
  const { request, selection, amounts } = report;
  const { source, filter, range } = selection;
  const prices = [
    await quotesOf(source),
    request.has('infer-market-prices') || request.has('costs') ? await costPrices(report, false) : [],
    request.has('infer-reverse-prices') || request.has('inverted-costs')
      ? await costPrices(report, true)
      : [],
  ].flat();
  for (const { date, commodity, price } of request.has('show-reverse') ? [...prices] : []) {
    const quantity = isZero(price.quantity)
      ? '0'
      : withPlaces(round(divide('1', price.quantity), reversePlaces), 0);
    prices.push({ date, commodity: price.commodity, price: { quantity, commodity } });
  }
  const aboutPrices = termsAbout(filter, ['commodity', 'quantity']);
  const matches = ({ date, commodity, price }: Price): boolean =>
    isWithin(date, range) &&
    matchesPosting(aboutPrices, {
      entry: { date, description: '', postings: [] },
      posting: { account: '', amount: { ...price, commodity } },
    });
  const chosen = prices.filter(matches).sort((a, b) => compareText(a.date, b.date));
  return asLines(
    chosen.map(
      ({ date, commodity, price }) => `P ${dateText(date)} ${symbolOf(commodity)} ${amounts.exact(price)}`,
    ),
  );
}

async function costPrices({ selection, amounts }: Report, isInverse: boolean): Promise<Price[]> {
  return (await entriesOf(selection.source)).flatMap((entry) =>
    entry.postings.flatMap((posting): Price[] => {
      const shown = shownPrice(posting, entry, amounts);
      if (shown === undefined || !matchesPosting(selection.filter, { entry, posting })) return [];
      const date = postingDate(entry, posting);
      if (shown.sign === '@' && !isInverse)
        return [{ date, commodity: posting.amount.commodity, price: shown.amount }];
      const sides = [
        shown.sign === '@' ? scaleAmount(shown.amount, posting.amount.quantity) : shown.amount,
        amounts.padded(posting.amount),
      ] as const;
      const [paid, bought] = isInverse ? [sides[1], sides[0]] : sides;
      return isZero(bought.quantity)
        ? []
        : [{ date, commodity: bought.commodity, price: quotient(paid, bought) }];
    }),
  );
}

/** With one more decimal for each digit of the divisor's whole part. */
function quotient(paid: Amount, bought: Amount): Amount {
  const places = decimalPlaces(paid.quantity) + absolute(bought.quantity).replace(/^0|\..*/g, '').length;
  return {
    commodity: paid.commodity,
    quantity: round(absolute(divide(paid.quantity, bought.quantity)), places),
  };
}
