import type { IsoDate } from '@counterfoil/calendar';
import { postingDate, sortAccounts, type Entry } from '@counterfoil/ledger';
import { Balance, negateAmount, type Amount } from '@counterfoil/money';

/** An account's own sum, without its sub-accounts. Debits are positive. */
export interface AccountSum {
  account: string;
  own: Amount[];
}

/** The amounts that make total debits equal total credits, where the accounts alone do not. */
export interface Offsets {
  /** The costs of priced postings, less their amounts. */
  exchanged: Amount[];
  /** The opposite of the virtual postings, which need not balance. */
  virtual: Amount[];
}

export interface Difference {
  account: string;
  recomputed: Amount[];
  reported: Amount[];
}

/** Adds up postings and does nothing else, so that it shares no mistake with the projections. */
export class TrialBalance {
  private readonly sums = new Map<string, Balance>();
  private readonly exchanged = new Balance();
  private readonly virtual = new Balance();

  constructor(private readonly lastDay?: IsoDate) {}

  add(entry: Entry): void {
    for (const posting of entry.postings) {
      if (this.lastDay !== undefined && postingDate(entry, posting) > this.lastDay) continue;
      const sum = this.sums.get(posting.account) ?? new Balance();
      this.sums.set(posting.account, sum.add(posting.amount));
      if (posting.kind === 'virtual') this.virtual.add(negateAmount(posting.amount));
      else if (posting.cost !== undefined) this.exchanged.add(posting.cost).add(negateAmount(posting.amount));
    }
  }

  offsets(): Offsets {
    return { exchanged: this.exchanged.amounts(), virtual: this.virtual.amounts() };
  }

  /** Without those that sum to zero. */
  accounts(): AccountSum[] {
    return sortAccounts(this.sums.keys())
      .map((account) => ({ account, own: this.sums.get(account)?.amounts() ?? [] }))
      .filter(({ own }) => own.length > 0);
  }
}

export function differencesBetween(recomputed: AccountSum[], reported: AccountSum[]): Difference[] {
  const byAccount = (sums: AccountSum[]): Map<string, Amount[]> =>
    new Map(sums.map(({ account, own }) => [account, own]));
  const [ours, theirs] = [byAccount(recomputed), byAccount(reported)];
  return sortAccounts(new Set([...ours.keys(), ...theirs.keys()]))
    .map((account) => ({ account, recomputed: ours.get(account) ?? [], reported: theirs.get(account) ?? [] }))
    .filter((row) => Balance.of([...row.recomputed, ...row.reported.map(negateAmount)]).amounts().length > 0);
}
