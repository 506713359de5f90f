/** The read-only JSON routes of hledger-web. */
import { parentAccount, sortAccounts } from '@counterfoil/ledger';
import { Balance } from '@counterfoil/money';
import type { ReportInput } from '../host';
import { jsonArray, JsonShapes, jsonText, type Json } from './json';
import { accountNames, commodityNames, withParents } from './name-lists';
import { quotesOf } from './prices-text';
import { inPages } from './print-text';
import { accountTransactionsJson } from './register-text';
import { Report } from './report';
import { Request } from './request';
import { entriesOf } from './tables/derived';

export const webRoutes = ['accountnames', 'transactions', 'prices', 'commodities', 'accounts'] as const;

export async function* hledgerWeb(
  route: (typeof webRoutes)[number] | { account: string },
  input: ReportInput,
): AsyncIterable<string, void> {
  const report = await Report.open(new Request({ options: [], words: [] }, input.now.date), input, []);
  const { source } = input;
  const shapes = new JsonShapes(report);
  if (typeof route === 'object') yield* accountTransactionsJson(report, route.account);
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

/** A tree as a list, under an account named `root`. */
async function accountsJson(
  { selection: { source }, catalog, declaredAccounts }: Report,
  shapes: JsonShapes,
): Promise<Json> {
  const [totals = []] = await source.totals([{}], () => true);
  const names = ['', ...sortAccounts(withParents(totals.map(({ series }) => series.account)))];
  const nodes = new Map(
    names.map((name) => [
      name,
      { own: new Balance(), all: new Balance(), postings: 0, children: [] as string[] },
    ]),
  );
  for (const name of names.slice(1)) nodes.get(parentAccount(name) ?? '')?.children.push(name);
  for (const {
    series: { account, commodity },
    quantity,
    count,
  } of totals) {
    const node = nodes.get(account);
    if (node !== undefined) node.postings += count;
    node?.own.addSum(commodity, quantity);
    for (const name of ['', ...withParents([account])]) nodes.get(name)?.all.addSum(commodity, quantity);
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
        aebalance: shapes.amounts(own.amounts()),
        aibalance: shapes.amounts(all.amounts()),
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
