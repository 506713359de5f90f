/** Entries as a report may want to see them. What is recorded does not change. */
import { headingText, matchesAccount, tagsOf, type Filter } from '@counterfoil/expressions';
import { withTag } from '@counterfoil/journal';
import { postingStatus, type Entry, type Posting } from '@counterfoil/ledger';
import { negateAmount } from '@counterfoil/money';

export function renamed(entry: Entry, accountOf: (posting: Posting) => string): Entry {
  return {
    ...entry,
    postings: entry.postings.map((posting) => ({ ...posting, account: accountOf(posting) })),
  };
}

const pivotFields = new Map(
  Object.entries({
    code: 'code',
    description: 'description',
    payee: 'before-bar',
    note: 'after-bar',
  } as const),
);

/** A field or a tag takes the place of the account. */
export function pivoted(entry: Entry, name: string, filter: Filter): Entry {
  const field = pivotFields.get(name);
  const pivotOf = (posting: Posting): string => {
    if (name === 'status') return { unmarked: '', pending: '!', cleared: '*' }[postingStatus(entry, posting)];
    return field === undefined
      ? (Object.entries(tagsOf({ entry, posting })).find(([tag]) => tag === name)?.[1] ?? '')
      : headingText(field, entry);
  };
  return renamedIfMatching(entry, pivotOf, filter);
}

/** Keeps the postings whose old or new account satisfies the filter. */
export function renamedIfMatching(
  entry: Entry,
  accountOf: (posting: Posting) => string,
  filter: Filter,
): Entry {
  const holds = (term: Filter, names: string[]): boolean => {
    if (term.type === 'not') return !holds(term.filter, names);
    return term.type === 'all'
      ? term.filters.every((part) => holds(part, names))
      : names.some((account) => matchesAccount(term, account));
  };
  return renamed(
    {
      ...entry,
      postings: entry.postings.filter((posting) => holds(filter, [posting.account, accountOf(posting)])),
    },
    accountOf,
  );
}

/** The pair of equity postings that stand for a cost, so that every commodity sums to zero by itself. */
export function conversionsOf(
  { amount, cost, kind, status, date, auxDate, note, tags, written }: Posting,
  equity: string,
): Posting[] {
  if (cost === undefined) return [];
  const pair = `${equity}:${[amount.commodity, cost.commodity].sort().join('-')}`;
  const model = { kind, status, date, auxDate, note, tags, written, generated: true } as const;
  return [negateAmount(amount), cost].map((part) =>
    withTag<Posting>(
      { ...model, account: `${pair}:${part.commodity}`, amount: part },
      'generated-posting',
      '',
      'beside',
    ),
  );
}

export function onAuxDates({ auxDate, ...entry }: Entry): Entry {
  const postings = entry.postings.map((posting) => ({
    ...posting,
    date: posting.auxDate ?? auxDate ?? posting.date,
  }));
  return { ...entry, date: auxDate ?? entry.date, postings };
}

/** Names are numbered as they appear, so nothing of them can be guessed from the result. */
export function anonymiser(): (entry: Entry) => Entry {
  const names = new Map<string, string>();
  const counts = new Map<string, number>();
  const masked = (kind: string, name: string): string => {
    const key = `${kind} ${name}`;
    if (!names.has(key)) {
      counts.set(kind, (counts.get(kind) ?? 0) + 1);
      names.set(key, `${kind}${counts.get(kind) ?? 0}`);
    }
    return names.get(key) ?? '';
  };
  return ({ date, status, description, postings }) => ({
    ...{ date, status, description: masked('Payee', description) },
    postings: postings.map(({ account, amount, kind, cost, price, totalPrice, amountInferred }): Posting => {
      const path = account
        .split(':')
        .map((_, index, parts) => masked('Account', parts.slice(0, index + 1).join(':')));
      return { account: path.join(':'), amount, kind, cost, price, totalPrice, amountInferred };
    }),
  });
}
