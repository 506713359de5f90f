import { Subject, Tally } from '@counterfoil/expressions';
import { isSameOrUnder, type Dialect, type PostingDraft } from '@counterfoil/ledger';
import {
  Balance,
  describeAmount,
  isZero,
  negateAmount,
  round,
  subtract,
  type Amount,
} from '@counterfoil/money';
import type { Commodities } from './commodities';

interface Held {
  all: Balance;
  real: Balance;
}

/** Each account's balance at the current point of a journal, for its assertions and assignments. */
export class RunningBalances {
  private readonly added = new Map<string, Held>();
  private unadded: PostingDraft[] = [];

  constructor(
    private readonly dialect: Dialect,
    private readonly commodities: Commodities,
  ) {}

  /** Most journals assert nothing, so the adding waits until someone asks. */
  add(posting: PostingDraft): void {
    this.unadded.push(posting);
  }

  clear(): void {
    this.added.clear();
    this.unadded = [];
  }

  remove(posting: PostingDraft): void {
    if (posting.amount !== undefined) this.add({ ...posting, amount: negateAmount(posting.amount) });
  }

  /** What would have to be posted for the posting's assertion to hold. */
  shortfall(posting: PostingDraft): Amount[] {
    const { assertion } = posting;
    if (assertion === undefined) return [];
    const { commodity } = assertion;
    const balance = this.balanceSeenBy(posting);
    const gap = { quantity: subtract(assertion.quantity, balance.quantityOf(commodity)), commodity };
    // To Ledger a bare number speaks for every commodity, so that `= 0` empties the account.
    const isSole = assertion.sole === true || (this.dialect === 'ledger' && commodity === '');
    const others = isSole ? balance.amounts().filter((amount) => amount.commodity !== commodity) : [];
    return [gap, ...others.map(negateAmount)].filter((amount) => !this.isNothing(amount));
  }

  /** An assignment as postings with amounts. The last of them keeps the assertion. */
  assigned(draft: PostingDraft): PostingDraft[] {
    const shortfall = this.shortfall(draft);
    const nothing: Amount = { quantity: '0', commodity: draft.assertion?.commodity ?? '' };
    const parts = (shortfall.length > 0 ? shortfall : [nothing]).map((amount): PostingDraft => ({
      ...draft,
      amount,
      assigned: true,
    }));
    for (const earlier of parts.slice(0, -1)) delete earlier.assertion;
    return parts;
  }

  describeFailure(posting: PostingDraft): string | undefined {
    const { account, assertion } = posting;
    const shortfall = this.shortfall(posting);
    if (assertion === undefined || shortfall.length === 0) return undefined;
    const balance = this.balanceSeenBy(posting);
    const held = shortfall.map(({ commodity }) =>
      describeAmount({ quantity: balance.quantityOf(commodity), commodity }),
    );
    return `the balance assertion fails: ${account} holds ${held.join(', ')}, not ${describeAmount(assertion)}`;
  }

  /** An account as `account("NAME")` gives it to an expression. */
  subjectFor(account: string): Subject {
    return new Subject(account, (name) => {
      if (name !== 'total' && name !== 'amount') return name === 'account' ? account : undefined;
      const counted = [...this.held].filter(([other]) =>
        name === 'total' ? isSameOrUnder(other, account) : other === account,
      );
      return counted
        .flatMap(([, { all }]) => all.amounts())
        .reduce((tally, amount) => tally.add(amount), new Tally()).value;
    });
  }

  catchUp(): void {
    for (const { account, amount, kind } of this.unadded) {
      if (amount === undefined) continue;
      let held = this.added.get(account);
      if (held === undefined) this.added.set(account, (held = { all: new Balance(), real: new Balance() }));
      held.all.add(amount);
      if (kind === undefined) held.real.add(amount);
    }
    this.unadded = [];
  }

  private get held(): Map<string, Held> {
    this.catchUp();
    return this.added;
  }

  /** In Ledger a real posting does not see virtual ones. */
  private balanceSeenBy({ account, kind, assertion }: PostingDraft): Balance {
    const part = this.dialect === 'ledger' && kind === undefined ? 'real' : 'all';
    if (!assertion?.inclusive) return this.held.get(account)?.[part] ?? new Balance();
    const balance = new Balance();
    for (const [name, held] of this.held) if (isSameOrUnder(name, account)) balance.addBalance(held[part]);
    return balance;
  }

  /** Ledger overlooks a difference that is too small to display. */
  private isNothing({ quantity, commodity }: Amount): boolean {
    const places =
      this.dialect === 'ledger' && commodity !== '' ? this.commodities.placesOf(commodity) : undefined;
    return isZero(places === undefined ? quantity : round(quantity, places));
  }
}
