/** Receivables or payables against their aging. */
import type { IsoDate } from '@counterfoil/calendar';
import { roleOf, weightOf, type Method } from '@counterfoil/ledger';
import { isZero, negate, type Quantity } from '@counterfoil/money';
import {
  isTrade,
  openItemsOn,
  wasInProgress,
  type Aging,
  type Funds,
  type Trade,
} from '@counterfoil/open-items';
import { addTo, hasEffect, kindNameOf, sum, usualAccount, type Side } from '@counterfoil/records';
import { balancesOn, compared, through, type Comparison, type TieOutSource } from './check';
import {
  figureOn,
  hasLineOnParties,
  heldByLines,
  unearnedAndUnpaid,
  type PricedItem,
} from './document-differences';

/** `detail` is the aging's balance. */
export interface AgingComparison extends Comparison {
  currency: string;
}

export interface PartyAccounts {
  /** One for each currency that the accounts or the documents are kept in. */
  comparisons: AgingComparison[];
  /** Those of the invoices or bills that were read. */
  methods: Set<Method>;
}

const kinds = ['no-party', 'credits', 'cash-method', 'unearned', 'revaluation'] as const;
type Kind = (typeof kinds)[number];

const reasons: Record<Side, Record<Kind, string>> = {
  sale: {
    'no-party': 'Posted with no customer',
    credits: 'Unapplied credits, which are in an account of their own',
    'cash-method': 'Invoices under the cash method, which post when they are paid',
    unearned: 'Invoiced and not yet earned',
    revaluation: 'Revaluation of foreign invoices',
  },
  purchase: {
    'no-party': 'Posted with no vendor',
    credits: 'Unapplied credits, which are in an account of their own',
    'cash-method': 'Bills under the cash method, which post when they are paid',
    unearned: 'Billed and not yet incurred',
    revaluation: 'Revaluation of foreign bills',
  },
};

/** Reads every document of the aging's side, and every posting to its accounts. */
export async function checkPartyAccounts(source: TieOutSource, aging: Aging): Promise<PartyAccounts> {
  const differences = new Differences(source, aging.side, aging.date);
  await differences.readDocuments();
  await differences.readLinesOnAccounts();
  await differences.readPostings();
  return differences.comparedWith(aging);
}

/**
 * The same, for a report that is asked for often. Where the open documents and the accounts' totals leave nothing
 * over, the history has nothing to add and is not read.
 */
export async function explainAging(source: TieOutSource, aging: Aging): Promise<PartyAccounts> {
  const differences = new Differences(source, aging.side, aging.date);
  await differences.readDocuments(aging.date);
  await differences.readCreditTotals();
  const result = await differences.comparedWith(aging);
  const isComplete = result.comparisons.every(({ unexplained }) => isZero(unexplained));
  return isComplete ? result : checkPartyAccounts(source, aging);
}

class Differences {
  private readonly control = new Set<string>();
  private readonly credits = new Set<string>();
  private readonly documents = new Set<string>();
  private readonly withLinesOnAccounts: PricedItem[] = [];
  private readonly methods = new Set<Method>();
  private readonly byCurrency = new Map<string, Map<Kind, Quantity>>();

  constructor(
    private readonly source: TieOutSource,
    private readonly side: Side,
    private readonly date: IsoDate,
  ) {
    const { catalog } = source;
    const [role, use] =
      side === 'sale'
        ? (['receivables', 'customer-credits'] as const)
        : (['payables', 'vendor-advances'] as const);
    this.control.add(usualAccount(catalog, role));
    for (const [account, attributes] of catalog.all('account')) {
      if (roleOf(account, catalog) === role) this.control.add(account);
      if (attributes.use === use) this.credits.add(account);
    }
  }

  async readDocuments(openOn?: IsoDate): Promise<void> {
    for await (const item of openItemsOn(this.source.records, this.side, { to: this.date, openOn }))
      if (item.history.length > 0) await this.readDocument(item);
    for (const account of this.control) this.credits.delete(account);
  }

  async readLinesOnAccounts(): Promise<void> {
    for (const item of this.withLinesOnAccounts)
      for (const [kind, accounts] of [
        ['no-party', this.control],
        ['credits', this.credits],
      ] as const) {
        const held = await figureOn(this.source.records, item, this.date, (own) =>
          heldByLines(own, accounts),
        );
        this.count(item.bookCurrency, kind, held);
      }
  }

  async readPostings(): Promise<void> {
    const wanted = ({ account }: { account: string }): boolean =>
      this.control.has(account) || this.credits.has(account);
    for await (const page of this.source.postings({ range: through(this.date), order: 'date', wanted }))
      for (const { entry, posting } of page) {
        const { commodity, quantity } = weightOf(posting);
        const { document = '' } = entry;
        const isOwn = this.documents.has(document);
        if (this.credits.has(posting.account)) {
          if (isOwn) this.count(commodity, 'credits', negate(this.normal(quantity)));
        } else if (!isOwn)
          this.count(
            commodity,
            kindNameOf(document) === 'revaluation' ? 'revaluation' : 'no-party',
            this.normal(quantity),
          );
      }
  }

  async readCreditTotals(): Promise<void> {
    for (const [currency, balance] of await balancesOn(this.source, this.date, ({ account }) =>
      this.credits.has(account),
    ))
      this.count(currency, 'credits', negate(this.normal(balance)));
  }

  async comparedWith({ totals }: Aging): Promise<PartyAccounts> {
    const balances = await balancesOn(this.source, this.date, ({ account }) => this.control.has(account));
    const currencies = new Set([
      ...[this.source.catalog.settings?.currency ?? []].flat(),
      ...[...totals.map(({ currency }) => currency), ...balances.keys(), ...this.byCurrency.keys()].sort(),
    ]);
    const comparisons = Array.from(currencies, (currency) => ({
      currency,
      ...compared(currency, {
        accounts: [...this.control],
        ledger: this.normal(balances.get(currency) ?? '0'),
        detail: totals.find((total) => total.currency === currency)?.balance ?? '0',
        items: kinds.map((kind) => ({
          kind,
          reason: reasons[this.side][kind],
          amount: this.byCurrency.get(currency)?.get(kind) ?? '0',
        })),
      }),
    }));
    return { comparisons, methods: this.methods };
  }

  private async readDocument(item: Trade | Funds): Promise<void> {
    const { records, catalog } = this.source;
    this.documents.add(item.id);
    if ('lines' in item && hasLineOnParties(item, catalog)) this.withLinesOnAccounts.push(item);
    if (!isTrade(item)) return void this.credits.add(item.creditsAccount);
    this.control.add(item.accounts.control);
    if (hasEffect(item) && !item.isOpening) this.methods.add(item.method);
    const steps = item.history.filter(({ date }) => date <= this.date);
    if (item.method === 'cash')
      this.count(
        item.bookCurrency,
        'cash-method',
        negate(sum(steps.map(({ value, open }) => value ?? open))),
      );
    else if (wasInProgress(item)) {
      const unearned = await figureOn(records, item, this.date, unearnedAndUnpaid);
      this.count(
        item.bookCurrency,
        'unearned',
        sum(
          steps.map(({ reclassified }) => reclassified),
          negate(unearned),
        ),
      );
    }
  }

  private normal(debit: Quantity): Quantity {
    return this.side === 'sale' ? debit : negate(debit);
  }

  private count(currency: string, kind: Kind, amount: Quantity): void {
    const own = this.byCurrency.get(currency) ?? new Map<Kind, Quantity>();
    addTo(own, kind, amount);
    this.byCurrency.set(currency, own);
  }
}
