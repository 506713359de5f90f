import type { BalanceUpdate } from '@counterfoil/contract';
import type { LoggedEvent } from '@counterfoil/event-store';
import { allOf } from '@counterfoil/expressions';
import { Catalog, evolve, isSame, parentAccount, sortAccounts, writerOnlyKinds } from '@counterfoil/ledger';
import { Balance, withPlaces, type Amount } from '@counterfoil/money';
import { balanceReport, type ReportSource } from '@counterfoil/reports';

type Row = BalanceUpdate['accounts'][number];

interface Holding {
  own: Balance;
  total: Balance;
  /** An account at zero is listed while one under it is. */
  listedChildren: number;
  /** As the balance report has it, if it does. */
  row?: Row;
}

/** A book's plain balance, which events are added to at a cost that depends on them and not on the book. */
export class RunningBalance {
  private readonly holdings = new Map<string, Holding>();
  private readonly total = new Balance();

  /** Of an empty book, unless it is given more. */
  constructor(
    public position = 0,
    private readonly catalog = new Catalog(),
  ) {}

  static async of(source: ReportSource): Promise<RunningBalance> {
    const query = { filter: allOf([]), range: {}, today: new Date().toISOString().slice(0, 10) };
    // The source's catalog is shared with other readers.
    const balance = new RunningBalance(source.position, source.catalog.copy());
    const touched = new Set<string>();
    for (const { account, own } of (await balanceReport(source, query)).accounts)
      for (const amount of own) balance.post(account, amount, touched);
    balance.restate(touched);
    return balance;
  }

  get size(): number {
    return this.holdings.size;
  }

  whole(): BalanceUpdate {
    const accounts = sortAccounts(this.holdings.keys()).flatMap(
      (account) => this.holdings.get(account)?.row ?? [],
    );
    return { position: this.position, accounts, total: this.inBookStyle(this.total) };
  }

  /** Adds the events that follow its position, and returns the rows that differ, as `changesBetween` does. */
  add(events: LoggedEvent[]): BalanceUpdate {
    const touched = new Set<string>();
    let isRestyled = false;
    for (const event of events) {
      for (const change of evolve(this.catalog, event)) {
        if (writerOnlyKinds.has(change.kind)) continue;
        this.catalog.apply(change);
        isRestyled ||= change.kind === 'commodity';
      }
      if (event.type === 'EntryPosted')
        for (const { account, amount } of event.data.postings) this.post(account, amount, touched);
      this.position = event.position;
    }
    const accounts = this.restate(isRestyled ? this.holdings.keys() : touched);
    return { position: this.position, accounts, total: this.inBookStyle(this.total) };
  }

  private post(account: string, amount: Amount, touched: Set<string>): void {
    this.total.add(amount);
    this.holdingOf(account).own.add(amount);
    for (let name: string | undefined = account; name !== undefined; name = parentAccount(name)) {
      this.holdingOf(name).total.add(amount);
      touched.add(name);
    }
  }

  private restate(accounts: Iterable<string>): Row[] {
    const [changed, gone]: [Row[], Row[]] = [[], []];
    // Backwards, so that a parent knows whether anything under it is listed.
    for (const account of sortAccounts(accounts).reverse()) {
      const holding = this.holdingOf(account);
      const row = { account, own: this.inBookStyle(holding.own), total: this.inBookStyle(holding.total) };
      const isListed = row.own.length + row.total.length + holding.listedChildren > 0;
      const [before, parent] = [holding.row, parentAccount(account)];
      holding.row = isListed ? row : undefined;
      if (parent !== undefined)
        this.holdingOf(parent).listedChildren += Number(isListed) - Number(before !== undefined);
      if (!isSame(before, holding.row)) (isListed ? changed : gone).push(row);
    }
    return [...changed.reverse(), ...gone.reverse()];
  }

  private holdingOf(account: string): Holding {
    let holding = this.holdings.get(account);
    if (holding === undefined)
      this.holdings.set(account, (holding = { own: new Balance(), total: new Balance(), listedChildren: 0 }));
    return holding;
  }

  private inBookStyle(balance: Balance): Amount[] {
    return balance.amounts().map(({ quantity, commodity }) => ({
      quantity: withPlaces(quantity, this.catalog.styleOf(commodity).precision),
      commodity,
    }));
  }
}
