import { isWithin } from '@counterfoil/calendar';
import { compareKeys, priceKey, type BookPrice, type PriceScan } from '@counterfoil/reports';
import { sql } from 'kysely';
import { pagesOf, type BookView } from './book-view';
import { bounded } from './cover';
import { following, notEndedBy } from './tables';

const pageSize = { first: 256, most: 4_096 };

/** One index seek for each pair, however long the history. */
export async function readLatestPrices(view: BookView, moment: string): Promise<BookPrice[]> {
  const latest = sql<string | null>`(
    select price from prices
    where book = pair.book and commodity = pair.commodity and target = pair.target and source = pair.source
      and moment <= ${moment} and position + 0 <= ${view.position} and ${notEndedBy(view.position)}
    order by moment desc, position desc, ordinal desc limit 1)`;
  const rows = await view.read('prices', (queries) =>
    queries
      .selectFrom('price_pairs as pair')
      .select(latest.as('price'))
      .where('book', '=', view.book)
      .execute(),
  );
  const prices = rows.flatMap(({ price }) => (price === null ? [] : (JSON.parse(price) as BookPrice)));
  return prices.sort((a, b) => compareKeys(priceKey(a), priceKey(b), 'date'));
}

export async function* readPrices(view: BookView, scan: PriceScan): AsyncIterable<BookPrice[]> {
  const { begin, end } = bounded(scan.range);
  const pages = pagesOf<BookPrice>(pageSize, async (limit, last) => {
    const { when, position, index } = (last && priceKey(last)) ??
      scan.after ?? { when: begin, position: 0, index: 0 };
    const rows = await view.read('prices', (queries) => {
      const valid = queries
        .selectFrom('prices')
        .select('price')
        .where('book', '=', view.book)
        .where(sql<number>`position + 0`, '<=', view.position)
        .where(notEndedBy(view.position));
      const ordered =
        scan.order === 'recorded'
          ? valid.where(following(['position', 'ordinal'], [position, index]))
          : valid
              .where(following(['moment', 'position', 'ordinal'], [when, position, index]))
              .where('moment', '<', end)
              .orderBy('moment');
      return ordered.orderBy('position').orderBy('ordinal').limit(limit).execute();
    });
    return rows.map(({ price }) => JSON.parse(price) as BookPrice);
  });
  for await (const page of pages) {
    yield page.filter(
      ({ date, commodity, source }) =>
        isWithin(date, scan.range) &&
        commodity === (scan.commodity ?? commodity) &&
        source === (scan.source ?? source),
    );
  }
}
