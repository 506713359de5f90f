/** What `check` and `--strict` ask of a journal, beyond what reading it does. */
import { daysBetween, laterOf } from '@counterfoil/calendar';
import { headingText } from '@counterfoil/expressions';
import { JournalError } from '@counterfoil/journal';
import { postingDate, type Entry } from '@counterfoil/ledger';
import { InputError, quoted } from '@counterfoil/text';
import { entryText } from './entry-text';
import { accountNames, asLines } from './name-lists';
import type { Report } from './report';
import { entriesOf } from './tables/derived';

/** Says what is wrong with each entry in turn. */
type Check = (
  report: Report,
  entries: Entry[],
) => (entry: Entry, file: string | undefined) => string | undefined;

const assertionAgeMax = 7;
const builtInTags = [
  'date',
  'date2',
  'type',
  't',
  'assert',
  'assign',
  'retain',
  'start',
  'clopen',
  'generated-transaction',
  'generated-posting',
  'modified',
  'modified-transaction',
  'cost-posting',
  'conversion-posting',
];

const leafOf = (account: string): string => account.slice(account.lastIndexOf(':') + 1);

function undeclared(
  kind: string,
  declared: string[] | undefined,
  namesOf: (entry: Entry) => string[],
): ReturnType<Check> {
  const known = new Set(declared);
  return (entry) => {
    const name = namesOf(entry).find((used) => !known.has(used));
    return name === undefined ? undefined : `the ${kind} ${quoted(name)} is not declared`;
  };
}

const checks = {
  accounts: ({ declaredAccounts }) =>
    undeclared('account', declaredAccounts, ({ postings }) => postings.map(({ account }) => account)),
  commodities: ({ catalog }) =>
    undeclared('commodity', catalog.preamble.commodities, ({ postings }) =>
      postings
        .flatMap(({ amount, amountInferred, assigned, assertion }) => [
          ...((amountInferred ?? assigned) ? [] : [amount]),
          ...(assertion ? [assertion] : []),
        ])
        .filter(({ commodity, quantity }) => commodity !== '' || /[1-9]/.test(quantity))
        .map(({ commodity }) => commodity),
    ),
  payees: ({ catalog }) =>
    undeclared('payee', catalog.preamble.payees, (entry) => [headingText('before-bar', entry)]),
  balancednoautoconversion: () => (entry) =>
    entry.postings.some(({ costInferred }) => costInferred)
      ? 'it balances only by a conversion that is not written; add a price with @'
      : undefined,
  tags: ({ catalog }) =>
    undeclared('tag', [...builtInTags, ...(catalog.preamble.tags ?? [])], (entry) =>
      [
        entry,
        ...entry.postings,
        ...entry.postings.map(({ account }) => catalog.get('account', account) ?? {}),
      ]
        .flatMap(({ tags }) => Object.keys(tags ?? {}))
        .filter((name) => !name.startsWith('_')),
    ),
  recentassertions: (_, entries) => {
    const asserted = new Map<string, string>();
    for (const entry of entries)
      for (const posting of entry.postings.filter(({ assertion }) => assertion))
        asserted.set(posting.account, laterOf(postingDate(entry, posting), asserted.get(posting.account)));
    return (entry) => {
      const late = entry.postings.find((posting) => {
        const last = asserted.get(posting.account);
        return last !== undefined && daysBetween(last, postingDate(entry, posting)) > assertionAgeMax;
      });
      return (
        late &&
        `${quoted(late.account)} was last asserted on ${asserted.get(late.account) ?? ''}, more than ${assertionAgeMax} days before`
      );
    };
  },
  ordereddates: ({ request }) => {
    const lastByFile = new Map<string | undefined, string>();
    return (entry, file) => {
      const [before, date] = [
        lastByFile.get(file) ?? '',
        (request.has('date2') ? entry.auxDate : undefined) ?? entry.date,
      ];
      lastByFile.set(file, date);
      return date < before || (date === before && request.has('unique'))
        ? `its date is not after the one before it, ${before}`
        : undefined;
    };
  },
  uniqueleafnames: () => {
    const byLeaf = new Map<string, string>();
    return ({ postings }) => {
      const clash = postings.find(
        ({ account }) =>
          (byLeaf.get(leafOf(account)) ?? byLeaf.set(leafOf(account), account).get(leafOf(account))) !==
          account,
      )?.account;
      return clash && `${quoted(clash)} ends like ${quoted(byLeaf.get(leafOf(clash)) ?? '')}`;
    };
  },
} satisfies Record<string, Check>;

export const strictChecks = ['accounts', 'commodities', 'balancednoautoconversion'];
const alwaysRun = ['parseable', 'balancedwithautoconversion', 'assertions'];
const newerNames = new Map([
  ['balanced', 'balancednoautoconversion'],
  ['autobalanced', 'balancedwithautoconversion'],
]);

/** Throws at the first fault. Names may be cut short. */
export async function runChecks(report: Report, names: string[]): Promise<string> {
  const chosen = names.flatMap((written): Check[] => {
    const [name, other] = [...Object.keys(checks), ...alwaysRun].filter((known) =>
      known.startsWith(newerNames.get(written) ?? written.toLowerCase()),
    );
    if (name === undefined || other !== undefined)
      throw new InputError(`${quoted(written)} is not one of the checks ${Object.keys(checks).join(', ')}`);
    return alwaysRun.includes(name) ? [] : [checks[name as keyof typeof checks]];
  });
  const entries = chosen.length === 0 ? [] : await entriesOf(report.selection.source);
  for (const check of chosen) {
    const faultOf = check(report, entries);
    for (const [index, entry] of entries.entries()) {
      const place = report.placeOf(index + 1, entry);
      const cause = faultOf(entry, place?.file);
      if (cause === undefined) continue;
      if (place === undefined || !report.input.file)
        throw new InputError(`${cause}:\n${entryText(entry, report.amounts, false).trimEnd()}`);
      throw new JournalError([
        { file: place.file, line: place.line, cause, text: report.input.file.text.entryAt(place).text },
      ]);
    }
  }
  return '';
}

export async function duplicateLeavesText({ selection }: Report): Promise<string> {
  const byLeaf = new Map<string, string[]>();
  for (const account of [...(await accountNames(selection.source))].sort())
    byLeaf.set(leafOf(account), [...(byLeaf.get(leafOf(account)) ?? []), account]);
  return asLines(
    [...byLeaf]
      .filter(([, { length }]) => length > 1)
      .map(([leaf, accounts]) => `${leaf} as ${accounts.join(', ')}`)
      .sort(),
  );
}
