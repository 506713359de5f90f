/** Which accounts hold tax, and what a posting to one means when it carries no tax code. */
import { roleOf, rootOf, weightOf, type Catalog, type Entry, type Role } from '@counterfoil/ledger';
import { absolute, isNegative, isZero, type Quantity } from '@counterfoil/money';
import type { LineTax } from '@counterfoil/open-items';
import { exceeds, sides, sum, usualAccount, type Side } from '@counterfoil/records';
import { taxAccountOf, type TaxRule } from './tax-codes';

export const taxAccountUses = [
  'output-tax',
  'input-tax',
  'withheld-tax-receivable',
  'withheld-tax-payable',
  'pending-output-tax',
  'pending-input-tax',
] as const;
export type TaxAccountUse = (typeof taxAccountUses)[number];

/** An entry with this tag pays or settles a return, whatever else it looks like. */
export const returnTag = 'tax-return';

export const isPending = (use: TaxAccountUse): boolean => use.startsWith('pending-');
export const isLiability = (use: TaxAccountUse): boolean =>
  use === 'output-tax' || use === 'withheld-tax-payable' || use === 'pending-output-tax';

export function useOf(side: Side, isWithheld: boolean | undefined): TaxAccountUse {
  if (isWithheld) return side === 'sale' ? 'withheld-tax-receivable' : 'withheld-tax-payable';
  return side === 'sale' ? 'output-tax' : 'input-tax';
}

export function usesOfLineTax(tax: LineTax, side: Side): [account: string, use: TaxAccountUse][] {
  const isOwed = (side === 'sale') !== (tax.isWithheld === true);
  const uses: [string | undefined, TaxAccountUse][] = [
    [tax.account, useOf(side, tax.isWithheld)],
    [tax.reverseAccount, 'output-tax'],
    [tax.pendingAccount, isOwed ? 'pending-output-tax' : 'pending-input-tax'],
    [tax.pendingReverseAccount, 'pending-output-tax'],
  ];
  return uses.filter((own): own is [string, TaxAccountUse] => own[0] !== undefined);
}

const settlingRoles: (Role | undefined)[] = [
  'cash',
  'credit-line',
  'other-current-asset',
  'other-current-liability',
];

export class TaxAccounts {
  /** One account may serve for both output and input tax. */
  private readonly uses = new Map<string, Set<TaxAccountUse>>();

  constructor(private readonly catalog: Catalog) {
    for (const use of taxAccountUses) {
      this.add(usualAccount(catalog, use), use);
      for (const [account, attributes] of catalog.all('account'))
        if (attributes.use === use) this.add(account, use);
    }
  }

  addCode(code: TaxRule): void {
    const isWithheld = code.treatment === 'withholding';
    for (const side of sides) this.add(taxAccountOf(code, side, this.catalog), useOf(side, isWithheld));
    for (const { account, side } of code.formerAccounts ?? []) this.add(account, useOf(side, isWithheld));
  }

  /** A document keeps the accounts that its codes had when it was approved. */
  addLineTax(tax: LineTax, side: Side): void {
    for (const [account, use] of usesOfLineTax(tax, side)) this.add(account, use);
  }

  has(account: string): boolean {
    return this.uses.has(account);
  }

  /** The use under which the account's balance is shown. */
  mainUseOf(account: string): TaxAccountUse {
    return taxAccountUses.find((use) => this.uses.get(account)?.has(use)) ?? 'output-tax';
  }

  /** On an account for both, tax goes with the entry's income or expense, and failing that a credit is output. */
  useIn({ postings }: Entry, account: string, posted: Quantity): TaxAccountUse {
    if (!this.isShared(account)) return this.mainUseOf(account);
    const roots = postings.flatMap((own) => roleOf(own.account, this.catalog) ?? []).map(rootOf);
    const [sells, buys] = [
      roots.includes('income'),
      roots.includes('expenses') || roots.includes('cost-of-sales'),
    ];
    return (sells === buys ? isNegative(posted) : sells) ? 'output-tax' : 'input-tax';
  }

  /**
   * Whether an entry pays, is refunded or sets off a return: it only empties tax accounts, against money or
   * another account with the state. It may round or add a penalty, but tax on a sale or purchase comes with a
   * base that is larger than itself.
   */
  isReturn(entry: Entry): boolean {
    if (entry.tags?.[returnTag] !== undefined) return true;
    const postings = entry.postings.map((posting) => ({
      account: posting.account,
      value: weightOf(posting).quantity,
    }));
    const taxes = postings.filter(({ account, value }) => this.has(account) && !isZero(value));
    const empties = ({ account, value }: (typeof postings)[number]): boolean =>
      this.isShared(account) ||
      (!isPending(this.mainUseOf(account)) && isLiability(this.mainUseOf(account)) !== isNegative(value));
    if (!taxes.every(empties)) return false;
    const isRefund = isNegative(sum(taxes.map(({ value }) => value)));
    const rest = postings.filter(({ account, value }) => {
      const role = roleOf(account, this.catalog);
      const settles =
        settlingRoles.includes(role) || role === undefined || (role === 'payables' && !isRefund);
      return !this.has(account) && role !== 'taxes-payable' && !(settles && isNegative(value) !== isRefund);
    });
    const size = (some: typeof postings): Quantity => sum(some.map(({ value }) => absolute(value)));
    return (
      exceeds(size(taxes), size(rest)) &&
      rest.every(({ account }) => roleOf(account, this.catalog) !== 'operating-income')
    );
  }

  private isShared(account: string): boolean {
    const uses = this.uses.get(account);
    return uses !== undefined && uses.has('output-tax') && uses.has('input-tax');
  }

  add(account: string, use: TaxAccountUse): void {
    this.uses.set(account, (this.uses.get(account) ?? new Set()).add(use));
  }
}
