/** Entries as a report may want to see them. What is recorded does not change. */
import { headingText, tagsOf } from '@counterfoil/expressions';
import { withTag } from '@counterfoil/journal';
import { postingStatus, type Entry, type Posting } from '@counterfoil/ledger';
import { negateAmount } from '@counterfoil/money';

export function renamed(entry: Entry, accountOf: (posting: Posting) => string): Entry {
  return { ...entry, postings: entry.postings.map((posting) => ({ ...posting, account: accountOf(posting) })) };
}

const pivotFields = new Map(Object.entries({ code: 'code', description: 'description', payee: 'before-bar', note: 'after-bar' } as const));

/** A field or a tag takes the place of the account. */
export function pivoted(entry: Entry, name: string): Entry {
  const field = pivotFields.get(name);
  return renamed(entry, (posting) => {
    if (name === 'status') return { unmarked: '', pending: '!', cleared: '*' }[postingStatus(entry, posting)];
    return field === undefined ? (Object.entries(tagsOf({ entry, posting })).find(([tag]) => tag === name)?.[1] ?? '') : headingText(field, entry);
  });
}

/** Each cost gets a pair of equity postings, so that every commodity sums to zero by itself. */
export function withConversions(entry: Entry, equity: string): Entry {
  const postings = entry.postings.flatMap((posting): Posting[] => {
    const { amount, cost, kind, status, date, auxDate } = posting;
    if (cost === undefined) return [posting];
    const pair = `${equity}:${[amount.commodity, cost.commodity].sort().join('-')}`;
    const conversions = [negateAmount(amount), cost].map((part) =>
      withTag<Posting>({ account: `${pair}:${part.commodity}`, amount: part, kind, status, date, auxDate, generated: true }, 'generated-posting', '', 'beside'),
    );
    return [posting, ...conversions];
  });
  return { ...entry, postings };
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

