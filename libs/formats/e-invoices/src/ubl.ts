import { currencyOf, dateOf, decimalOf, optional, type XmlElement } from '@counterfoil/files';
import { add } from '@counterfoil/money';
import { typeOf } from './document-types';
import type { EInvoiceLine, EInvoiceParty } from './einvoice';
import {
  addressOf,
  adjustmentOf,
  foreignAmountAmong,
  isIn,
  moneyIn,
  rateOf,
  termsOf,
  type MoneyReader,
  type StatedInvoice,
} from './parts';

export function readUbl(root: XmlElement): StatedInvoice {
  const currency = currencyOf(root.required('DocumentCurrencyCode'));
  const money = moneyIn(currency);
  const totals = root.required('LegalMonetaryTotal');
  const ownTaxTotals = root.all('TaxTotal').filter((total) => isIn(currency, total.required('TaxAmount')));
  const taxTotal = ownTaxTotals.find((total) => total.first('TaxSubtotal')) ?? ownTaxTotals[0];
  const collected = root.all('PrepaidPayment/PaidAmount').map(money);
  const isExtension = /xrechnung/i.test(root.text('CustomizationID') ?? '');
  const isNote = root.name.endsWith('CreditNote');
  const { type, isCredit } = typeOf(
    root.text('InvoiceTypeCode|CreditNoteTypeCode') ?? (isNote ? '381' : '380'),
  );
  return {
    kind: isNote || isCredit ? 'creditNote' : 'invoice',
    number: root.required('ID').value,
    issueDate: dateOf(root.required('IssueDate')),
    dueDate: optional(root.first('DueDate', 'PaymentMeans|PaymentTerms/PaymentDueDate'), dateOf),
    currency,
    net: money(totals.required('TaxExclusiveAmount')),
    tax: optional(taxTotal?.first('TaxAmount'), money),
    gross: money(totals.required('TaxInclusiveAmount')),
    prepaid: optional(totals.first('PrepaidAmount'), money),
    rounding: optional(totals.first('PayableRoundingAmount'), money),
    thirdParty: isExtension && collected.length > 0 ? collected.reduce(add) : undefined,
    payable: money(totals.required('PayableAmount')),
    precedingInvoice: root.text('BillingReference/InvoiceDocumentReference/ID'),
    seller: partyOf(root.required('AccountingSupplierParty/Party')),
    buyer: partyOf(root.required('AccountingCustomerParty/Party')),
    // A line's amount already includes its sub-lines.
    lines: root.all('InvoiceLine|CreditNoteLine').map((line) => lineOf(line, money)),
    adjustments: root.all('AllowanceCharge').map((adjustment) => ({
      ...adjustmentOf(
        adjustment.required('ChargeIndicator'),
        money(adjustment.required('Amount')),
        adjustment.text('AllowanceChargeReason'),
      ),
      ...taxOf(adjustment.first('TaxCategory')),
    })),
    taxes: (taxTotal?.all('TaxSubtotal') ?? []).map((subtotal) => {
      const { taxCategory: category, taxRate: rate } = taxOf(subtotal.required('TaxCategory'));
      const [base, amount] = [subtotal.required('TaxableAmount'), subtotal.required('TaxAmount')];
      return { category, rate, base: money(base), amount: money(amount) };
    }),
    taxInAccountingCurrency: foreignAmountAmong(root.all('TaxTotal/TaxAmount'), currency),
    terms: termsOf(type, root.all('BillingReference/InvoiceDocumentReference/ID'), {
      date: root.first('TaxPointDate'),
      code: root.text('InvoicePeriod/DescriptionCode'),
      delivered: root.first('Delivery/ActualDeliveryDate'),
    }),
    totals,
    lineTotal: optional(totals.first('LineExtensionAmount'), money),
    toleratesCents: false,
  };
}

function lineOf(line: XmlElement, money: MoneyReader): EInvoiceLine {
  return {
    description: line.text('Item/Name', 'Item/Description', 'Note', 'ID') ?? '',
    quantity: optional(line.first('InvoicedQuantity|CreditedQuantity'), decimalOf),
    net: money(line.required('LineExtensionAmount')),
    ...taxOf(line.first('Item/ClassifiedTaxCategory', 'TaxTotal/TaxSubtotal/TaxCategory')),
  };
}

function taxOf(category: XmlElement | undefined): Pick<EInvoiceLine, 'taxCategory' | 'taxRate'> {
  return {
    taxCategory: category?.text('ID')?.toUpperCase() ?? '',
    taxRate: optional(category?.first('Percent'), rateOf),
  };
}

function partyOf(party: XmlElement): EInvoiceParty {
  const vat = party.all('PartyTaxScheme').find((each) => each.text('TaxScheme/ID')?.toUpperCase() === 'VAT');
  // Other schemes also carry mere remarks, which do not identify anyone.
  const otherTaxId = party.all('PartyTaxScheme/CompanyID').find(({ value }) => /\d/.test(value));
  return {
    name: party.required('PartyLegalEntity/RegistrationName', 'PartyName/Name', 'PartyIdentification/ID')
      .value,
    taxId: vat?.text('CompanyID') ?? otherTaxId?.value,
    id: party.text('PartyLegalEntity/CompanyID', 'PartyIdentification/ID', 'EndpointID'),
    address: addressOf(party.first('PostalAddress'), [
      'StreetName',
      'AdditionalStreetName',
      'AddressLine/Line',
      'PostalZone',
      'CityName',
      'CountrySubentity',
      'Country/IdentificationCode',
    ]),
    email: party.text('Contact/ElectronicMail'),
  };
}
