import { formatCommodity, momentOf } from '@counterfoil/money';
import type { BookPrice } from '@counterfoil/reports';
import { momentOfValue } from '../market-history';
import { groupBy, madeUpEntry, madeUpLine } from './listing/line';
import { linesAsPages } from './listing/listing';
import { isSelected } from './listing/selection';
import { linesText, postingFormat } from './register-text';
import { Report } from './report';
import type { Request } from './request';

const usualFormats = {
  prices: '%(date) %-8(account) %(justify(scrub(t), 12, 31, true, color))\\n',
  pricedb: 'P %(datetime) %(account) %(scrub(t))\\n',
};

/** Each price is listed as a posting to an account named after its commodity, so queries and formats work on it. */
export async function* pricesText(request: Request): AsyncIterable<string> {
  const command = request.command === 'prices' ? 'prices' : 'pricedb';
  const format = postingFormat(request, command, usualFormats[command]);
  const report = await Report.open(request);
  const { source } = request.input;
  const posted = new Set<string>();
  for await (const page of source.postings({ range: {}, order: 'recorded', wanted: () => true })) {
    for (const { posting } of page) posted.add(posting.amount.commodity);
  }
  const recorded: BookPrice[] = [];
  for await (const page of source.prices({ range: {}, order: 'recorded' })) recorded.push(...page);
  const now = momentOfValue(request.now);
  const byCommodity = groupBy(recorded, ({ commodity }) => commodity);
  const lines = [...source.catalog.all('commodity').keys(), ...posted]
    .filter((commodity) => posted.delete(commodity) && !source.catalog.get('commodity', commodity)?.noMarket)
    .flatMap((commodity) => [
      ...groupBy(byCommodity.get(commodity) ?? [], ({ price }) => price.commodity).values(),
    ])
    .flatMap((prices) =>
      [...new Map(prices.map((price) => [momentOf(price), price]))]
        .filter(([moment]) => moment <= now)
        .sort(),
    )
    .map(([, { date, time, commodity, price, places }]) =>
      madeUpLine(
        madeUpEntry(date, formatCommodity(price.commodity)),
        formatCommodity(commodity),
        { ...price, places, unrounded: true },
        { time },
      ),
    );
  const { listing } = report;
  yield* linesText(
    report,
    listing.lines(linesAsPages(lines.filter((line) => isSelected(line, listing.spec)))),
    format,
  );
}

export async function* priceMapText({ input: { source } }: Request): AsyncIterable<string> {
  const seen = new Map<string, BookPrice>();
  for await (const page of source.prices({ range: {}, order: 'recorded' })) {
    for (const price of page) seen.set(`${price.commodity}\0${price.price.commodity}`, price);
  }
  const prices = [...seen.values()];
  const priced = prices.flatMap(({ commodity, price }) => [price.commodity, commodity]);
  const names = [...new Set(['', 's', '%', 'm', 'h', ...source.catalog.all('commodity').keys(), ...priced])];
  const nodes = names.map((name, index) => `${index}[label=${JSON.stringify(name)}];\n`);
  const pairs = prices.map(({ commodity, price }) => [
    names.indexOf(commodity),
    names.indexOf(price.commodity),
  ]);
  const edges = [...groupBy(pairs, (pair) => pair.toSorted().join()).values()].map(
    ([pair = []]) => `${pair.join('--')} ;\n`,
  );
  yield `graph G {\n${nodes.join('')}${edges.join('')}}\n`;
}
