/** The commands that list names. */
import {
  headingText,
  matchesAccount,
  matchesPosting,
  tagPairsOf,
  termsAbout,
  typeLetterOf,
} from '@counterfoil/expressions';
import { conversionTag } from '@counterfoil/journal';
import { parentAccount, type Annotations, type Entry } from '@counterfoil/ledger';
import { matchingTotals, type ReportSource } from '@counterfoil/reports';
import { alignLeft, compareText, displayWidth, InputError, Pattern, quoted } from '@counterfoil/text';
import { matchingEntries } from './print-text';
import type { Report } from './report';
import { clipped } from './tables/selection';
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

/** Without a flag it is both. */
function declaredAndUsed({ request }: Report, declared: string[], used: string[]): string[] {
  const lacking = (names: string[], others: Set<string>): string[] =>
    names.filter((name) => !others.has(name));
  const lists = {
    declared,
    used,
    undeclared: lacking(used, new Set(declared)),
    unused: lacking(declared, new Set(used)),
  };
  const asked = Object.entries(lists).filter(([flag]) => request.has(flag));
  return asked.length === 0 ? [...declared, ...used] : asked.flatMap(([, names]) => names);
}

/** With `--find`, the first name that the first argument matches. */
function found(names: string[], { request }: Report): string | undefined {
  if (!request.has('find')) return undefined;
  const pattern = new Pattern(request.line.words[0] ?? '');
  const name = names.toSorted(compareText).find((other) => pattern.test(other));
  if (name === undefined) throw new InputError(`nothing matches ${quoted(pattern.source)}`);
  return asLines([name]);
}

export async function accountsText(report: Report): Promise<string> {
  const { request, catalog, declaredAccounts } = report;
  const { source, filter, range } = report.selection;
  const isNamed = (account: string): boolean =>
    matchesAccount(termsAbout(filter, ['account', 'accountWhere']), account);
  const used = (await matchingTotals(source, filter, [range])).flat().map(({ series }) => series.account);
  const chosen = declaredAndUsed(report, declaredAccounts.filter(isNamed), used)
    .map((account) => clipped(account, report.selection))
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
  const lead = request.has('directives') ? 'account ' : '';
  if (request.has('find')) return found(chosen, report) ?? '';
  if (!request.has('types')) return asLines(rows.map(({ label }) => lead + label));
  const width = rows.reduce((most, { label }) => Math.max(most, displayWidth(label)), 0);
  const letterOf = (account: string): string => typeLetterOf(account, request.contextIn(catalog)) ?? '';
  return asLines(
    rows.map(({ account, label }) => `${lead}${alignLeft(label, width)}    ; type: ${letterOf(account)}`),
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
  const used = (await entriesIn(report)).map((entry) => headingText('before-bar', entry));
  const names = declaredAndUsed(report, declared, used);
  return found(names, report) ?? sortedOnce(names);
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

export async function commoditiesText(report: Report): Promise<string> {
  const { request, catalog, selection } = report;
  const isSifted = ['declared', 'used', 'undeclared', 'unused'].some((flag) => request.has(flag));
  const used = (isSifted ? await selection.source.totals([{}], () => true) : [])
    .flat()
    .flatMap(({ series: { commodity, costCommodity } }) => [commodity, costCommodity ?? commodity]);
  const names = isSifted
    ? declaredAndUsed(report, catalog.preamble.commodities ?? [], used)
    : commodityNames(report);
  return found(names, report) ?? sortedOnce(names);
}

export async function tagsText(report: Report): Promise<string> {
  const { request, catalog } = report;
  const pattern = new Pattern(request.line.words[0] ?? '');
  const inherited = (account: string): Annotations[] =>
    [...withParents([account])].map((name) => catalog.get('account', name) ?? {});
  const tags = (await matchingEntries(report))
    .sort((a, b) => a.number - b.number)
    .flatMap(({ entry }) => [
      entry,
      ...entry.postings.flatMap((posting) => [posting, ...inherited(posting.account)]),
    ])
    .flatMap(tagPairsOf)
    .filter(([name]) => name !== conversionTag && pattern.test(name));
  const declared = (catalog.preamble.tags ?? []).filter((name) => pattern.test(name));
  const texts = (
    request.has('values')
      ? tags.map(([, value]) => value)
      : declaredAndUsed(
          report,
          declared,
          tags.map(([name]) => name),
        )
  ).filter((text) => text !== '' || request.has('empty'));
  return found(texts, report) ?? (request.has('parsed') ? asLines(texts) : sortedOnce(texts));
}
