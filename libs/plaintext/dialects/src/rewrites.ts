/** Entries as a report may want to see them. What is recorded does not change. */
import { headingText, matchesAccount, tagPairsOf, type Filter } from '@counterfoil/expressions';
import { withTag } from '@counterfoil/journal';
import { postingStatus, type Entry, type Posting } from '@counterfoil/ledger';
import { describeAmount, negateAmount } from '@counterfoil/money';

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

/** A tag of one of these names goes first, as it did before hledger had them. */
const newerPivotFields = new Map<string, (entry: Entry, posting: Posting) => string>([
  ['desc', ({ description }): string => description],
  ['acct', (_, { account }): string => account],
  ['comm', (_, { amount }): string => amount.commodity],
  ['cur', (_, { amount }): string => amount.commodity],
  ['amt', (_, { amount }): string => amount.quantity],
  [
    'cost',
    (_, { price, totalPrice }): string =>
      price ? `@ ${describeAmount(price)}` : totalPrice ? `@@ ${describeAmount(totalPrice)}` : '',
  ],
]);

/** A field or a tag takes the place of the account. Several, joined by colons, make a tree. */
export function pivoted(entry: Entry, names: string, filter: Filter): Entry {
  const pivotOf = (posting: Posting): string =>
    names
      .split(':')
      .map((name) => pivotValue(name, entry, posting))
      .filter(Boolean)
      .join(':');
  return renamedIfMatching(entry, pivotOf, filter);
}

function pivotValue(name: string, entry: Entry, posting: Posting): string {
  const field = pivotFields.get(name);
  if (name === 'status') return { unmarked: '', pending: '!', cleared: '*' }[postingStatus(entry, posting)];
  if (field !== undefined) return headingText(field, entry);
  const tagged = [posting, entry].flatMap(tagPairsOf).find(([tag]) => tag === name)?.[1];
  return tagged ?? newerPivotFields.get(name)?.(entry, posting) ?? '';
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
