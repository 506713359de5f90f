/** The commands that list names. */
import { headingText, matchesAccount, matchesPosting, termsAbout } from '@counterfoil/expressions';
import { accountType, accountTypeLetters, clipAccount, parentAccount, type Entry } from '@counterfoil/ledger';
import { matchingTotals, type ReportSource } from '@counterfoil/reports';
import { alignLeft, compareText, displayWidth, Pattern } from '@counterfoil/text';
import { matchingEntries } from './print-text';
import type { Report } from './report';
import { accountOrder, dropParts } from './tables/table-rows';

export const asLines = (lines: Iterable<string>): string => [...lines].map((line) => `${line}\n`).join('');
const sortedOnce = (names: string[]): string => asLines([...new Set(names)].sort(compareText));
const entriesIn = async (report: Report): Promise<Entry[]> =>
  (await matchingEntries(report)).map(({ entry }) => entry);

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
  const isNamed = (account: string): boolean =>
    matchesAccount(termsAbout(filter, ['account', 'accountWhere']), account);
  const used = (await matchingTotals(source, filter, [range])).flat().map(({ series }) => series.account);
  const chosen = declaredAndUsed(report, declaredAccounts.filter(isNamed), used)
    .map((account) => clipAccount(account, depth))
    .filter(Boolean);
  const isTree = request.lastOf('flat', 'tree') === 'tree';
  const drop = request.count('drop') ?? 0;
  const rows = [...(isTree ? withParents(chosen) : new Set(chosen))]
    .filter((account) => matchesAccount(termsAbout(filter, ['account']), account))
    .sort(accountOrder(declaredAccounts))
    .map((account) => {
      const parts = dropParts(account, drop).split(':');
      return {
        account,
        label: isTree ? '  '.repeat(parts.length - 1) + (parts.at(-1) ?? '') : parts.join(':'),
      };
    });
  if (!request.has('types')) return asLines(rows.map(({ label }) => label));
  const width = rows.reduce((most, { label }) => Math.max(most, displayWidth(label)), 0);
  const letterOf = (account: string): string => {
    const type = accountType(account, (name) => catalog.get('account', name));
    return type === undefined ? '' : accountTypeLetters[type];
  };
  return asLines(
    rows.map(({ account, label }) => `${alignLeft(label, width)}    ; type: ${letterOf(account)}`),
  );
}

export async function payeesText(report: Report): Promise<string> {
  const { filter, range } = report.selection;
  const posting = { account: '', amount: { quantity: '0', commodity: '' } };
  const declared = (report.catalog.preamble.payees ?? []).filter(
    (description) =>
      (range.begin ?? range.end) === undefined &&
      matchesPosting(filter, { entry: { date: '', description, postings: [] }, posting }),
  );
  return sortedOnce(
    declaredAndUsed(
      report,
      declared,
      (await entriesIn(report)).map((entry) => headingText('before-bar', entry)),
    ),
  );
}

export async function headingsText(report: Report, field: 'description' | 'after-bar'): Promise<string> {
  return sortedOnce((await entriesIn(report)).map((entry) => headingText(field, entry)));
}

export async function codesText(report: Report): Promise<string> {
  return asLines(
    (await entriesIn(report))
      .map(({ code }) => code ?? '')
      .filter((code) => code !== '' || report.request.has('empty')),
  );
}

export function commodityNames({ catalog }: Report): string[] {
  const declared = new Set(catalog.preamble.commodities);
  return [...catalog.all('commodity')]
    .filter(([name, { assumed }]) => !assumed || declared.has(name))
    .map(([name]) => name)
    .sort(compareText);
}

export async function tagsText(report: Report): Promise<string> {
  const { request, catalog } = report;
  const pattern = new Pattern(request.line.words[0] ?? '');
  const inherited = (account: string): object[] =>
    [...withParents([account])].map((name) => catalog.get('account', name)?.tags ?? {});
  const tags = (await matchingEntries(report))
    .sort((a, b) => a.number - b.number)
    .flatMap(({ entry }) => [
      entry.tags ?? {},
      ...entry.postings.flatMap(({ account, tags: own }) => [own ?? {}, ...inherited(account)]),
    ])
    .flatMap((holder) => Object.entries(holder as Record<string, string>))
    .filter(([name]) => pattern.test(name));
  const texts = tags
    .map(([name, value]) => (request.has('values') ? value : name))
    .filter((text) => text !== '' || request.has('empty'));
  return request.has('parsed') ? asLines(texts) : sortedOnce(texts);
}
