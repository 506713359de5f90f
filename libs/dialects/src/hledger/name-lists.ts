/** The commands that list names. */
import { isWithin } from '@counterfoil/calendar';
import { headingText, matchesAccount, matchesPosting, termsAbout } from '@counterfoil/expressions';
import { accountType, accountTypeLetters, clipAccount, parentAccount, type Entry } from '@counterfoil/ledger';
import { decimalPlaces, divide, isZero, round, withPlaces } from '@counterfoil/money';
import { accountOrder, dropParts, matchingTotals, type BookPrice, type ReportSource } from '@counterfoil/reports';
import { alignLeft, compareText, displayWidth, Pattern } from '@counterfoil/text';
import { symbolOf } from './amount-text';
import { matchingEntries } from './print-text';
import type { Report } from './report';

export const asLines = (lines: Iterable<string>): string => [...lines].map((line) => `${line}\n`).join('');
const sortedOnce = (names: string[]): string => asLines([...new Set(names)].sort(compareText));
const entriesIn = async (report: Report): Promise<Entry[]> => (await matchingEntries(report)).map(({ entry }) => entry);

export async function accountNames(source: ReportSource): Promise<Set<string>> {
  return new Set((await source.totals([{}], () => true)).flat().map(({ series }) => series.account));
}

export function withParents(accounts: Iterable<string>): Set<string> {
  const all = new Set(accounts);
  for (const account of all) all.add(parentAccount(account) ?? account);
  return all;
}

/** Neither flag means both. */
function declaredAndUsed({ request }: Report, declared: string[], used: string[]): string[] {
  const [wantsDeclared, wantsUsed] = [request.has('declared'), request.has('used')];
  return [...(wantsDeclared || !wantsUsed ? declared : []), ...(wantsUsed || !wantsDeclared ? used : [])];
}

export async function accountsText(report: Report): Promise<string> {
  const { request, catalog, declaredAccounts } = report;
  const { source, filter, range, depth } = report.selection;
  const isNamed = (account: string): boolean => matchesAccount(termsAbout(filter, ['account', 'accountWhere']), account);
  const used = (await matchingTotals(source, filter, [range])).flat().map(({ series }) => series.account);
  const chosen = declaredAndUsed(report, declaredAccounts.filter(isNamed), used).map((account) => clipAccount(account, depth)).filter(Boolean);
  const isTree = request.lastOf('flat', 'tree') === 'tree';
  const drop = request.count('drop') ?? 0;
  const rows = [...(isTree ? withParents(chosen) : new Set(chosen))].sort(accountOrder(declaredAccounts)).map((account) => {
    const parts = dropParts(account, drop).split(':');
    return { account, label: isTree ? '  '.repeat(parts.length - 1) + (parts.at(-1) ?? '') : parts.join(':') };
  });
  if (!request.has('types')) return asLines(rows.map(({ label }) => label));
  const width = rows.reduce((most, { label }) => Math.max(most, displayWidth(label)), 0);
  const letterOf = (account: string): string => {
    const type = accountType(account, (name) => catalog.get('account', name));
    return type === undefined ? '' : accountTypeLetters[type];
  };
  return asLines(rows.map(({ account, label }) => `${alignLeft(label, width)}    ; type: ${letterOf(account)}`));
}

export async function payeesText(report: Report): Promise<string> {
  const aboutPayees = termsAbout(report.selection.filter, ['text']);
  const posting = { account: '', amount: { quantity: '0', commodity: '' } };
  const declared = (report.catalog.preamble.payees ?? []).filter((description) => matchesPosting(aboutPayees, { entry: { date: '', description, postings: [] }, posting }));
  return sortedOnce(declaredAndUsed(report, declared, (await entriesIn(report)).map((entry) => headingText('before-bar', entry))));
}

export async function headingsText(report: Report, field: 'description' | 'after-bar'): Promise<string> {
  return sortedOnce((await entriesIn(report)).map((entry) => headingText(field, entry)));
}

export async function codesText(report: Report): Promise<string> {
  return asLines((await entriesIn(report)).map(({ code }) => code ?? '').filter((code) => code !== '' || report.request.has('empty')));
}

export function commodityNames({ catalog }: Report): string[] {
  const declared = new Set(catalog.preamble.commodities);
  return [...catalog.all('commodity')].filter(([name, { assumed }]) => !assumed || declared.has(name)).map(([name]) => name).sort(compareText);
}

export async function tagsText(report: Report): Promise<string> {
  const { request, catalog } = report;
  const pattern = new Pattern(request.line.words[0] ?? '');
  const inherited = (account: string): object[] => [...withParents([account])].map((name) => catalog.get('account', name)?.tags ?? {});
  const tags = (await matchingEntries(report))
    .sort((a, b) => a.number - b.number)
    .flatMap(({ entry }) => [entry.tags ?? {}, ...entry.postings.flatMap(({ account, tags: own }) => [own ?? {}, ...inherited(account)])])
    .flatMap((holder) => Object.entries(holder as Record<string, string>))
    .filter(([name]) => pattern.test(name));
  const texts = tags.map(([name, value]) => (request.has('values') ? value : name)).filter((text) => text !== '' || request.has('empty'));
  return request.has('parsed') ? asLines(texts) : sortedOnce(texts);
}

export async function allPrices(source: ReportSource): Promise<BookPrice[]> {
  const pages: BookPrice[][] = [];
  for await (const page of source.prices({ range: {}, order: 'date' })) pages.push(page);
  return pages.flat();
}

export async function pricesText({ request, selection, amounts }: Report): Promise<string> {
  const { source, filter, range } = selection;
  const prices = await allPrices(source);
  const costs = prices.filter((price) => price.source === 'cost');
  const placesOf = (commodity: string): number => amounts.styleOf(commodity).precision;
  const inverse = ({ commodity, price, ...rest }: BookPrice): BookPrice => {
    const digits = withPlaces(price.quantity, placesOf(price.commodity)).replace(/^[-0.]+|\./g, '').length;
    return { ...rest, commodity: price.commodity, price: { commodity, quantity: round(divide('1', price.quantity), Math.min(digits + 1, 40)) } };
  };
  const shownCost = (cost: BookPrice): BookPrice => {
    const { quantity, commodity } = cost.price;
    return cost.places === undefined ? cost : { ...cost, price: { commodity, quantity: round(quantity, Math.max(placesOf(commodity), Math.min(decimalPlaces(quantity), 8))) } };
  };
  const chosen = [
    ...prices.filter((price) => price.source === 'quote'),
    ...(request.has('infer-market-prices') || request.has('costs') ? costs.map(shownCost) : []),
    ...(request.has('infer-reverse-prices') || request.has('inverted-costs') ? costs.filter(({ price }) => !isZero(price.quantity)).map(inverse) : []),
  ];
  const aboutPrices = termsAbout(filter, ['commodity', 'quantity']);
  const matching = chosen.filter(({ date, commodity, price }) => isWithin(date, range) && matchesPosting(aboutPrices, { entry: { date, description: '', postings: [] }, posting: { account: '', amount: { ...price, commodity } } }));
  return asLines(matching.sort((a, b) => compareText(a.date, b.date)).map(({ date, commodity, price }) => `P ${date} ${symbolOf(commodity)} ${amounts.exact(price)}`));
}
