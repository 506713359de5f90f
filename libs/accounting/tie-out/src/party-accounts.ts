/** Receivables or payables against their aging. */
import type { IsoDate } from '@counterfoil/calendar';
import { roleOf, weightOf, type Method } from '@counterfoil/ledger';
import { isZero, negate, type Amount, type Quantity } from '@counterfoil/money';
import {
  aging as fullAging,
  creditNotes,
  isTrade,
  openItemsOn,
  tradesOn,
  wasInProgress,
  type Aging,
  type AgingFigures,
  type Funds,
  type Trade,
} from '@counterfoil/open-items';
import {
  addTo,
  hasEffect,
  kindNameOf,
  recordsWithIds,
  sum,
  through,
  usualAccount,
  type Side,
} from '@counterfoil/records';
import { balancesOn, compared, type Comparison, type TieOutSource } from './check';
import {
  figureOn,
  hasLineOnParties,
  heldByLines,
  isOfParties,
  unearnedAndUnpaid,
  type PricedItem,
} from './document-differences';
import { agingSummary, partySummary } from './document-lines';
import { openItemKinds, postedTotals } from './posted-totals';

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

export type AgingBalances = Pick<Aging, 'side' | 'date'> & {
  totals: Pick<AgingFigures, 'currency' | 'balance'>[];
};

/** The aging's last line, from the documents' summary if it can be. */
export async function agingBalances(
  { records, catalog }: TieOutSource,
  side: Side,
  date: IsoDate,
): Promise<AgingBalances> {
  const totals = (await records.summary?.(agingSummary, through(date)))?.flatMap(({ key, value }) =>
    key[0] === side ? { currency: key[1], balance: value } : [],
  );
  // A balance of zero does not tell whether the aging has a line for its currency.
  const isTold = totals?.every((own) => own.currency === catalog.settings?.currency || !isZero(own.balance));
  return totals && isTold ? { side, date, totals } : fullAging(records, side, date, {});
}

/** Without summaries, it reads every document of the aging's side and every posting to its accounts. */
export async function checkPartyAccounts(source: TieOutSource, aging: AgingBalances): Promise<PartyAccounts> {
  let differences = new Differences(source, aging.side, aging.date);
  if (!(await differences.readSummaries())) {
    differences = new Differences(source, aging.side, aging.date);
    await differences.readDocuments();
    await differences.readPostings();
  }
  await differences.readLinesOnAccounts();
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
        this.countPosted(posting.account, kindNameOf(document), isOwn, { commodity, quantity });
      }
  }

  /** In place of `readDocuments` and `readPostings`. False if they have to be read after all. */
  async readSummaries(): Promise<boolean> {
    const { records, catalog } = this.source;
    const totals = await records.summary?.(partySummary, through(this.date));
    if (totals === undefined) return false;
    const listed: string[] = [];
    for (const { key, value } of totals) {
      const [side, type, name] = key;
      if (side !== this.side) continue;
      if (type === 'control' || type === 'credits') this[type].add(name);
      else if (type === 'listed') listed.push(name);
      else if (type === 'cash-method' || type === 'unearned') this.count(name, type, value);
      else if (type === 'method' && !isZero(value)) this.methods.add(name);
      else if (type === 'line' && isOfParties(name, catalog)) return false;
    }
    for (const account of this.control) this.credits.delete(account);
    for (const kind of [tradesOn(this.side), creditNotes]) {
      const ids = listed.filter((id) => kindNameOf(id) === kind.name);
      for (const item of await recordsWithIds<PricedItem>(records, kind, ids))
        if (hasLineOnParties(item, catalog)) this.withLinesOnAccounts.push(item);
    }
    const isWanted = (account: string): boolean => this.control.has(account) || this.credits.has(account);
    for (const posted of await postedTotals(this.source, this.date, isWanted)) {
      const { account, documentKind, side, commodity, costCommodity, value } = posted;
      if (side === null && openItemKinds.includes(documentKind)) return false;
      const weight = { commodity: costCommodity ?? commodity, quantity: value };
      this.countPosted(account, documentKind, side === this.side, weight);
    }
    return true;
  }

  async readCreditTotals(): Promise<void> {
    for (const [currency, balance] of await balancesOn(this.source, this.date, ({ account }) =>
      this.credits.has(account),
    ))
      this.count(currency, 'credits', negate(this.normal(balance)));
  }

  async comparedWith({ totals }: AgingBalances): Promise<PartyAccounts> {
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

  /** `isOwn` if one of this side's documents posted it. */
  private countPosted(account: string, documentKind: string, isOwn: boolean, weight: Amount): void {
    const [{ commodity }, amount] = [weight, this.normal(weight.quantity)];
    if (this.credits.has(account)) {
      if (isOwn) this.count(commodity, 'credits', negate(amount));
    } else if (!isOwn)
      this.count(commodity, documentKind === 'revaluation' ? 'revaluation' : 'no-party', amount);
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
