import { usualStyle, type CommodityStyle } from '@counterfoil/money';
import type { AccountAttributes } from './account';
import type { Blueprint, Chart, Draft, PeriodLock, SubLedger, Unit } from './company/records';
import type { BookSettings, Budget, CommodityAttributes, Dialect, Preamble } from './events';

export interface ImportSource {
  dialect?: Dialect;
  covers: string[];
}

interface Records {
  book: BookSettings;
  account: AccountAttributes;
  commodity: CommodityAttributes;
  budget: Budget;
  source: ImportSource;
  preamble: Preamble;
  chart: Chart;
  unit: Unit;
  subLedger: SubLedger;
  draft: Draft;
  blueprint: Blueprint;
  locks: PeriodLock[];
  /** The last number used in a series. Only the writer keeps these. */
  counter: number;
  /**
   * By id, the date of each closing or post-close entry that has not been reversed. Only the writer keeps
   * these.
   */
  closingEntry: string;
  /** The currencies in which documents have been posted. Only the writer keeps these. */
  documentCurrency: true;
  /** The methods under which invoices and bills have been approved. Only the writer keeps these. */
  documentMethod: true;
}

export type CatalogKind = keyof Records;

/** What commands are decided on, and no report reads. */
export const writerOnlyKinds: ReadonlySet<CatalogKind> = new Set([
  'counter',
  'closingEntry',
  'documentCurrency',
  'documentMethod',
]);

/** A record set, or removed if `value` is missing. */
export type CatalogChange = {
  [Kind in CatalogKind]: { kind: Kind; name: string; value?: Records[Kind] };
}[CatalogKind];

const limitsSubaccounts = (attributes: AccountAttributes | undefined): number =>
  (attributes?.subaccountFloor ?? attributes?.subaccountCeiling) ? 1 : 0;

/** All that a book knows besides its entries and prices. Its size follows the chart, not the history. */
export class Catalog {
  private readonly records: { [Kind in CatalogKind]: Map<string, Records[Kind]> } = {
    book: new Map(),
    account: new Map(),
    commodity: new Map(),
    budget: new Map(),
    source: new Map(),
    preamble: new Map(),
    chart: new Map(),
    unit: new Map(),
    subLedger: new Map(),
    draft: new Map(),
    blueprint: new Map(),
    locks: new Map(),
    counter: new Map(),
    closingEntry: new Map(),
    documentCurrency: new Map(),
    documentMethod: new Map(),
  };

  private subaccountLimits = 0;

  constructor(changes: Iterable<CatalogChange> = []) {
    for (const change of changes) this.apply(change);
  }

  /** Missing until the book is opened. */
  get settings(): BookSettings | undefined {
    return this.records.book.get('');
  }

  get preamble(): Preamble {
    return this.records.preamble.get('') ?? {};
  }

  /** Oldest first. The last one gives the closing date. */
  get locks(): PeriodLock[] {
    return this.records.locks.get('') ?? [];
  }

  /** In most books no account has any, so no posting needs its ancestors looked at. */
  get hasSubaccountLimits(): boolean {
    return this.subaccountLimits > 0;
  }

  get defaultChart(): string | undefined {
    for (const [id, { isDefault }] of this.records.chart) if (isDefault) return id;
    return undefined;
  }

  /** In the order of their declarations. An account that was only ever posted to is not among them. */
  get declaredAccounts(): string[] {
    const described = [...this.records.account].filter(
      ([, attributes]) => Object.keys(attributes).length > 0,
    );
    return [...new Set([...(this.preamble.accounts ?? []), ...described.map(([name]) => name)])];
  }

  get<Kind extends CatalogKind>(kind: Kind, name: string): Records[Kind] | undefined {
    return this.records[kind].get(name);
  }

  all<Kind extends CatalogKind>(kind: Kind): ReadonlyMap<string, Records[Kind]> {
    return this.records[kind];
  }

  styleOf(commodity: string): CommodityStyle {
    return this.get('commodity', commodity)?.style ?? usualStyle(commodity, 2);
  }

  /** Returns the change that undoes this one. */
  apply({ kind, name, value }: CatalogChange): CatalogChange {
    const records: Map<string, Records[CatalogKind]> = this.records[kind];
    const undo = { kind, name, value: records.get(name) } as CatalogChange;
    if (kind === 'account')
      this.subaccountLimits += limitsSubaccounts(value) - limitsSubaccounts(this.get(kind, name));
    if (value === undefined) records.delete(name);
    else records.set(name, value);
    return undo;
  }

  copy(): Catalog {
    const copy = new Catalog();
    for (const [kind, records] of Object.entries<ReadonlyMap<string, unknown>>(this.records))
      Object.assign(copy.records, { [kind]: new Map(records) });
    copy.subaccountLimits = this.subaccountLimits;
    return copy;
  }

  /** The changes that build this catalog from nothing. */
  toChanges(): CatalogChange[] {
    return Object.entries(this.records).flatMap(([kind, records]) =>
      [...records].map(([name, value]) => ({ kind, name, value }) as CatalogChange),
    );
  }
}
