/** The read-only JSON routes of hledger-web. */
import { isSameOrUnder, parentAccount, sortAccounts } from '@counterfoil/ledger';
import type { ReportInput } from '../host';
import { jsonArray, JsonShapes, jsonText, type Json } from './json';
import { accountNames, commodityNames, withParents } from './name-lists';
import { pricedAmountOf, PricedSum, type PricedAmount } from './priced-sum';
import { quotesOf } from './prices-text';
import { inPages } from './print-text';
import { entryNumbers, othersText } from './register-text';
import { Report } from './report';
import { Request } from './request';
import { entriesOf } from './tables/derived';
import { accountMovements } from './tables/movements';

const webVersion = '1.25';

export const webRoutes = ['accountnames', 'transactions', 'prices', 'commodities', 'accounts'] as const;

export async function* hledgerWeb(
  route: (typeof webRoutes)[number] | 'version' | { account: string },
  input: ReportInput,
): AsyncIterable<string, void> {
  const report = await Report.open(new Request({ options: [], words: [] }, input.now.date), input, []);
  const { source } = input;
  const shapes = new JsonShapes(report);
  if (typeof route === 'object') yield* accountTransactionsJson(report, route.account);
  else if (route === 'version') yield jsonText(webVersion);
  else if (route === 'transactions')
    yield* jsonArray(inPages([...(await entriesOf(source)).entries()]), ([index, entry]) =>
      shapes.entry(entry, index + 1),
    );
  else if (route === 'prices')
    yield* jsonArray(inPages(await quotesOf(source)), (price) => shapes.price(price));
  else if (route === 'commodities') yield jsonText(commodityNames(report));
  else if (route === 'accountnames')
    yield jsonText(sortAccounts(withParents([...report.declaredAccounts, ...(await accountNames(source))])));
  else yield jsonText(await accountsJson(report, shapes));
}

/** Newest first. */
async function* accountTransactionsJson(report: Report, name: string): AsyncIterable<string, void> {
  const { selection, amounts } = report;
  const isOwn = (account: string): boolean => isSameOrUnder(account, name);
  const movements = await accountMovements(
    { ...selection, empty: true, historical: true, looksZero: amounts.looksZero },
    { type: 'accountWhere', test: isOwn },
  );
  const running = new PricedSum();
  const rows = movements.map(({ item: { entry, position }, date, others }) => {
    const change = new PricedSum();
    for (const posting of entry.postings.filter(({ account }) => isOwn(account)))
      for (const sum of [change, running]) sum.add(pricedAmountOf(posting, entry, amounts));
    return { entry, position, date, others, change: change.amounts(), total: running.amounts() };
  });
  const [numbers, shapes] = [await entryNumbers(report), new JsonShapes(report)];
  yield* jsonArray(inPages(rows.reverse()), ({ entry, position, date, others, change, total }) => {
    const number = numbers.get(position) ?? 0;
    return [
      shapes.entry(entry, number),
      shapes.entry({ ...entry, date }, number),
      new Set(entry.postings.map(({ account }) => account).filter((account) => !isOwn(account))).size > 1,
      othersText(others),
      change.map(shapes.priced),
      total.map(shapes.priced),
    ];
  });
}

/** A tree as a list, under an account named `root`. */
async function accountsJson(
  { selection: { source }, catalog, declaredAccounts, amounts }: Report,
  shapes: JsonShapes,
): Promise<Json> {
  const [totals = []] = await source.totals([{}], () => true);
  const names = ['', ...sortAccounts(withParents(totals.map(({ series }) => series.account)))];
  const nodes = new Map(
    names.map((name) => [
      name,
      { own: new PricedSum(), all: new PricedSum(), postings: 0, children: [] as string[] },
    ]),
  );
  for (const name of names.slice(1)) nodes.get(parentAccount(name) ?? '')?.children.push(name);
  const add = (account: string, amount: PricedAmount, count: number): void => {
    const node = nodes.get(account);
    if (node !== undefined) node.postings += count;
    node?.own.add(amount);
    for (const name of ['', ...withParents([account])]) nodes.get(name)?.all.add(amount);
  };
  // Totals do not keep each price, so a book with costs is read entry by entry.
  if (totals.some(({ series }) => series.costCommodity !== undefined)) {
    for await (const page of source.entries())
      for (const { entry } of page)
        for (const posting of entry.postings)
          add(posting.account, pricedAmountOf(posting, entry, amounts), 1);
  } else {
    for (const { series, quantity, count } of totals)
      add(series.account, { amount: { quantity: quantity.quantity, commodity: series.commodity } }, count);
  }
  return [...nodes].map(([name, { own, all, postings, children }]) => {
    const declared = declaredAccounts.includes(name) ? catalog.get('account', name) : undefined;
    return {
      ...{
        aname: name || 'root',
        aparent_: name === '' ? '' : (parentAccount(name) ?? 'root'),
        asubs: [],
        asubs_: children,
        aboring: false,
      },
      ...{
        aebalance: own.amounts().map(shapes.priced),
        aibalance: all.amounts().map(shapes.priced),
        anumpostings: postings,
      },
      adeclarationinfo: declared
        ? {
            adicomment: declared.note === undefined ? '' : `${declared.note}\n`,
            adideclarationorder: declaredAccounts.indexOf(name) + 1,
            aditags: Object.entries(declared.tags ?? {}),
          }
        : null,
    };
  });
}
