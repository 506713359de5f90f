/** An invoice in the terms of EN 16931, which numbers them BT-1, BT-2 and so on. */
import type { IsoDate } from '@counterfoil/calendar';
import type { PostalAddress } from '@counterfoil/ledger';
import type { Amount, Quantity } from '@counterfoil/money';
import type { TaxCategory } from '@counterfoil/tax';

export const specification = 'urn:cen.eu:en16931:2017';
/** Codes of UNTDID 1001, 4461 and 5189. */
export const typeCodes = { invoice: '380', advance: '386', creditNote: '381' };
export const creditTransferCode = '30';
export const discountCode = '95';

/** Why a document cannot be an e-invoice. */
export interface Fault {
  /** `missing` data can be given. What is `inexpressible` has no place in the standard. */
  kind: 'missing' | 'inexpressible';
  field: string;
  cause: string;
}

export interface OutgoingParty {
  name: string;
  /** At most three. */
  streetLines: string[];
  address: Omit<PostalAddress, 'street'>;
  identifier?: string;
  registrationNumber?: string;
  vatId?: string;
  /** A seller's tax id that is no VAT number. */
  localTaxId?: string;
  email?: string;
  phone?: string;
}

export interface LineVat {
  category: TaxCategory;
  /** In percent. What is outside the scope of VAT has none. */
  rate?: Quantity;
}

/** Quantity times price, rounded, less the allowance, is the net. */
export interface OutgoingLine extends LineVat {
  name: string;
  sku?: string;
  quantity: Quantity;
  /** A code of UN/ECE Recommendation 20. */
  unitCode: string;
  price: Quantity;
  allowance?: Quantity;
  net: Quantity;
}

export interface VatBreakdown extends LineVat {
  base: Quantity;
  amount: Quantity;
  exemptionReason?: string;
}

export interface OutgoingInvoice {
  kind: 'invoice' | 'creditNote';
  isAdvance?: boolean;
  number: string;
  issueDate: IsoDate;
  dueDate?: IsoDate;
  currency: string;
  /** All its VAT falls due only when it is paid. */
  isTaxDueOnPayment: boolean;
  note?: string;
  buyerReference?: string;
  preceding?: { number: string; issueDate?: IsoDate };
  seller: OutgoingParty;
  buyer: OutgoingParty;
  delivery?: { date: IsoDate; country?: string };
  account?: { iban: string; bic?: string };
  paymentTerms?: string;
  lines: OutgoingLine[];
  taxes: VatBreakdown[];
  net: Quantity;
  tax: Quantity;
  taxInAccountingCurrency?: Amount;
  gross: Quantity;
  prepaid?: Quantity;
  rounding?: Quantity;
  payable: Quantity;
}
