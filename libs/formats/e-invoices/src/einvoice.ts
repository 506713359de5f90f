import type { IsoDate } from '@counterfoil/calendar';
import type { Amount, Quantity } from '@counterfoil/money';
import type { EInvoiceType } from './document-types';

export interface EInvoiceParty {
  name: string;
  taxId?: string;
  id?: string;
  address?: string;
  email?: string;
}

export interface EInvoiceLine {
  description: string;
  quantity?: Quantity;
  net: Quantity;
  /** A code of UNTDID 5305, such as S (standard), Z (zero-rated), E (exempt), AE (reverse charge) or O (outside). */
  taxCategory: string;
  /** In percent. */
  taxRate?: Quantity;
}

export interface EInvoiceTax {
  category: string;
  rate?: Quantity;
  base: Quantity;
  amount: Quantity;
}

/**
 * An EN 16931 invoice, with the signs and totals that it states. These hold exactly:
 * lines + adjustments = net; taxes = tax; net + tax = gross; gross - prepaid + rounding + thirdParty = payable.
 */
export interface EInvoice {
  kind: 'invoice' | 'creditNote';
  number: string;
  issueDate: IsoDate;
  dueDate?: IsoDate;
  currency: string;
  net: Quantity;
  tax: Quantity;
  gross: Quantity;
  prepaid?: Quantity;
  rounding?: Quantity;
  /** What the seller collects for others, on top of its own invoice. */
  thirdParty?: Quantity;
  payable: Quantity;
  precedingInvoice?: string;
  seller: EInvoiceParty;
  buyer: EInvoiceParty;
  lines: EInvoiceLine[];
  /** Allowances (negative) and charges on the whole document. In a profile without lines, also their sums. */
  adjustments: EInvoiceLine[];
  taxes: EInvoiceTax[];
  taxInAccountingCurrency?: Amount;
  terms?: EInvoiceTerms;
}

/** What it says of itself beyond its figures. */
export interface EInvoiceTerms {
  type: EInvoiceType;
  /** The numbers of all the earlier invoices that it names. */
  preceding: string[];
  /** The day on which its tax fell due, if it says so. */
  taxPoint?: IsoDate;
  taxOnPayment: boolean;
}
