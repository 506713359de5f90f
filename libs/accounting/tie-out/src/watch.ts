/** What a book's log has shown so far of its control accounts and its tax returns. */
import type { AccountAttributes, Entry, RecordChange } from '@counterfoil/ledger';
import type { CreditNote, Payment, Trade } from '@counterfoil/open-items';
import type { BankAccount } from '@counterfoil/payments';
import { lineOf, watchedSummary, type SummaryLine } from '@counterfoil/records';
import type { Item } from '@counterfoil/stock';
import {
  accountUsesOf,
  listedTaxSummary,
  taxAccountUses,
  type Filings,
  type TaxCode,
  type TaxReturn,
  type TaxWatch,
} from '@counterfoil/tax';

type Purpose = 'tax' | 'party' | 'other';

export interface WatchMemo {
  accounts: [account: string, purpose: Purpose][];
  filings?: Filings;
}

/** Reports read the postings of any further ones. */
const watchedAccountsMax = 1_000;

export class Watch implements TaxWatch {
  filings?: Filings;
  /** Whether its memo differs from the one that it began with. */
  hasChanged = false;
  private readonly accounts: Map<string, Purpose>;

  constructor({ accounts, filings }: WatchMemo = { accounts: [] }) {
    this.accounts = new Map(accounts);
    this.filings = filings;
  }

  get memo(): WatchMemo {
    return { accounts: [...this.accounts], filings: this.filings };
  }

  get isEmpty(): boolean {
    return this.accounts.size === 0;
  }

  has(account: string): boolean {
    return this.accounts.has(account);
  }

  isTaxAccount(account: string): boolean {
    return this.accounts.get(account) === 'tax';
  }

  isPartyAccount(account: string): boolean {
    return this.accounts.get(account) === 'party';
  }

  /** `since` is where the command began. */
  noteAccount(account: string, { role, use }: AccountAttributes, since: number): SummaryLine[] {
    if (taxAccountUses.some((own) => own === use)) return this.add([account], 'tax', since);
    if (
      role === 'receivables' ||
      role === 'payables' ||
      use === 'customer-credits' ||
      use === 'vendor-advances'
    )
      return this.add([account], 'party', since);
    return role === 'inventory' ? this.add([account], 'other', since) : [];
  }

  noteEntry({ taxes = [] }: Entry, since: number): SummaryLine[] {
    return taxes.flatMap(({ account, reverseAccount }) => this.add([account, reverseAccount], 'tax', since));
  }

  noteRecord({ kind, record }: RecordChange, since: number): SummaryLine[] {
    switch (kind) {
      case 'invoice':
      case 'bill':
      case 'credit-note': {
        const item = record as Trade | CreditNote;
        const control = 'accounts' in item ? item.accounts.control : item.creditsAccount;
        const taxes = accountUsesOf(item).map(([account]) => account);
        return [...this.add([control], 'party', since), ...this.add(taxes, 'tax', since)];
      }
      case 'payment':
        return this.add([(record as Payment).creditsAccount], 'party', since);
      case 'tax-code': {
        const { outputAccount, inputAccount } = record as TaxCode;
        return this.add([outputAccount, inputAccount], 'tax', since);
      }
      case 'item':
        return this.add([(record as Item).inventoryAccount], 'other', since);
      case 'bank-account':
        return this.add([(record as BankAccount).account], 'other', since);
      case 'tax-return':
        this.noteReturn(record as TaxReturn);
        return [];
      default:
        return [];
    }
  }

  private noteReturn({ covers, to }: TaxReturn): void {
    const before = this.filings ?? { covers, through: to };
    this.filings = {
      covers: Math.max(covers, before.covers),
      through: to > before.through ? to : before.through,
    };
    this.hasChanged = true;
  }

  private add(accounts: (string | undefined)[], purpose: Purpose, since: number): SummaryLine[] {
    return accounts.flatMap((account) => {
      if (account === undefined) return [];
      const known = this.accounts.get(account);
      if (
        known === undefined ? this.accounts.size >= watchedAccountsMax : known === 'tax' || purpose !== 'tax'
      )
        return [];
      this.accounts.set(account, purpose);
      this.hasChanged = true;
      // What was posted to it under another purpose is in no list of the tax report.
      return known === undefined
        ? lineOf(watchedSummary, [account, since])
        : lineOf(listedTaxSummary, ['unmatched']);
    });
  }
}
