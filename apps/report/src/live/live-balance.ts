import type { BalanceAnswer } from '@counterfoil/contract';
import type { LoggedEvent } from '@counterfoil/event-store';
import { evolve, isSame, sortAccounts, type Catalog } from '@counterfoil/ledger';
import { Balance, withPlaces, type Amount } from '@counterfoil/money';
import type { BookSource } from '@counterfoil/read-models';
import { balanceReport, JournalSource } from '@counterfoil/reports';
import { balanceOf, type HeldBalanceQuery } from '../reports/balance-of';

type Row = BalanceAnswer['accounts'][number];

/** An event type that is not listed here has the report made anew, so a new type cannot give a wrong figure. */
const additiveTypes = new Set([
  'EntryPosted',
  'PriceRecorded',
  'DraftSaved',
  'DraftRemoved',
  'RecordChanged',
]);
const kindsThatBalancesUse = new Set(['book', 'account', 'commodity', 'preamble', 'unit']);

/** A balance report that new entries are added to, at a cost that depends on them and not on the book. */
export class LiveBalance {
  position: number;
  private total: Amount[];
  private readonly rows: Map<string, Row>;

  private constructor(
    answer: BalanceAnswer,
    readonly query: HeldBalanceQuery,
    readonly catalog: Catalog,
  ) {
    this.position = answer.position;
    this.total = answer.total;
    this.rows = new Map(answer.accounts.map((row) => [row.account, row]));
  }

  static async of(source: BookSource, query: HeldBalanceQuery): Promise<LiveBalance> {
    return new LiveBalance(await balanceOf(source, query), query, source.catalog);
  }

  /** A report at market value cannot be updated this way, because a price changes every figure. Nor can one with holds. */
  get isAdditive(): boolean {
    return this.query.value?.at !== 'market' && !this.query.held;
  }

  answer(): BalanceAnswer {
    const accounts = sortAccounts(this.rows.keys()).flatMap((account) => this.rows.get(account) ?? []);
    return { position: this.position, accounts, total: this.total };
  }

  /** What the events that follow its position change. Undefined if the report has to be made anew. */
  async changesBy(events: LoggedEvent[]): Promise<BalanceAnswer | undefined> {
    const { catalog } = this;
    const onlyAdds = (event: LoggedEvent): boolean =>
      additiveTypes.has(event.type) &&
      !evolve(catalog, event).some(({ kind }) => kindsThatBalancesUse.has(kind));
    if (!this.isAdditive || !events.every(onlyAdds)) return undefined;
    const items = events.flatMap((event) =>
      event.type === 'EntryPosted' ? { kind: 'entry' as const, data: event.data, file: '', line: 0 } : [],
    );
    const added = await balanceReport(new JournalSource({ items }, catalog), this.query);
    const accounts = added.accounts.flatMap(({ account, own, total }) => {
      const before = this.rows.get(account) ?? { account, own: [], total: [] };
      const after = { account, own: this.sum(before.own, own), total: this.sum(before.total, total) };
      return isSame(before, after) ? [] : after;
    });
    return { position: this.position + events.length, accounts, total: this.sum(this.total, added.total) };
  }

  apply({ position, accounts, total }: BalanceAnswer): void {
    this.position = position;
    this.total = total;
    for (const row of accounts) {
      if (row.own.length + row.total.length === 0) this.rows.delete(row.account);
      else this.rows.set(row.account, row);
    }
  }

  private sum(left: Amount[], right: Amount[]): Amount[] {
    if (right.length === 0) return left;
    return Balance.of([...left, ...right])
      .amounts()
      .map(({ quantity, commodity }) => ({
        quantity: withPlaces(quantity, this.catalog.styleOf(commodity).precision),
        commodity,
      }));
  }
}
