import { balancingRules, completePostings, type Entry, type PostingDraft } from '@counterfoil/ledger';
import { compareText, InputError } from '@counterfoil/text';
import { Commodities } from './commodities';
import { RunningBalances } from './running-balances';

/** Works out the balance assignments of a forecast's entries, from all that is dated before each. */
export function withAssignments(foreseen: Entry[], booked: Entry[]): Entry[] {
  const open = new Set(foreseen.filter(({ postings }) => postings.some(({ assigned }) => assigned)));
  if (open.size === 0) return foreseen;
  const balances = new RunningBalances('hledger', new Commodities('hledger'));
  const settled = new Map<Entry, Entry>();
  for (const entry of [...booked, ...foreseen].sort((a, b) => compareText(a.date, b.date))) {
    if (open.has(entry)) {
      const drafts = entry.postings.flatMap(({ amountInferred, ...posting }): PostingDraft[] => {
        if (posting.assigned) return balances.assigned(posting);
        return [amountInferred ? { ...posting, amount: undefined } : posting];
      });
      const completion = completePostings(drafts, balancingRules.hledger, () => undefined);
      if (!completion.ok)
        throw new InputError(`in the forecast for ${entry.date}, ${completion.refusal.detail}`);
      settled.set(entry, { ...entry, postings: completion.postings });
    }
    for (const posting of (settled.get(entry) ?? entry).postings) balances.add(posting);
  }
  return foreseen.map((entry) => settled.get(entry) ?? entry);
}
