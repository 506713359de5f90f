/** UBL 2.1. Its schema fixes the order of the elements. */
import type { Quantity } from '@counterfoil/money';
import {
  creditTransferCode,
  discountCode,
  specification,
  typeCodes,
  type LineVat,
  type OutgoingInvoice,
  type OutgoingLine,
  type OutgoingParty,
} from './outgoing';
import { xmlOf, type Element } from './xml';

const namespace = 'urn:oasis:names:specification:ubl:schema:xsd';
/** Of UNTDID 2005. */
const dueOnPaymentCode = '432';
const vatScheme = { 'cac:TaxScheme': { 'cbc:ID': 'VAT' } };

const amountIn = (currency: string, amount: Quantity | undefined): Element | undefined =>
  amount === undefined ? undefined : { '#text': amount, '@currencyID': currency };

export function writeUbl(invoice: OutgoingInvoice): string {
  const { kind, currency, preceding, delivery, account, paymentTerms, note } = invoice;
  const root = kind === 'invoice' ? 'Invoice' : 'CreditNote';
  const converted = invoice.taxInAccountingCurrency;
  const money = (amount: Quantity | undefined): Element | undefined => amountIn(currency, amount);
  return xmlOf({
    [root]: {
      '@xmlns': `${namespace}:${root}-2`,
      '@xmlns:cac': `${namespace}:CommonAggregateComponents-2`,
      '@xmlns:cbc': `${namespace}:CommonBasicComponents-2`,
      'cbc:CustomizationID': specification,
      'cbc:ID': invoice.number,
      'cbc:IssueDate': invoice.issueDate,
      'cbc:DueDate': invoice.dueDate,
      [`cbc:${root}TypeCode`]: typeCodes[invoice.isAdvance ? 'advance' : kind],
      // Text between two number signs would be read as the note's subject. AAI is general information.
      'cbc:Note': note && (/#.*#/s.test(note) ? `#AAI#${note}` : note),
      'cbc:DocumentCurrencyCode': currency,
      'cbc:TaxCurrencyCode': converted?.commodity,
      'cbc:BuyerReference': invoice.buyerReference,
      'cac:InvoicePeriod': invoice.isTaxDueOnPayment
        ? { 'cbc:DescriptionCode': dueOnPaymentCode }
        : undefined,
      'cac:BillingReference': preceding && {
        'cac:InvoiceDocumentReference': { 'cbc:ID': preceding.number, 'cbc:IssueDate': preceding.issueDate },
      },
      'cac:AccountingSupplierParty': { 'cac:Party': party(invoice.seller) },
      'cac:AccountingCustomerParty': { 'cac:Party': party(invoice.buyer) },
      'cac:Delivery': delivery && {
        'cbc:ActualDeliveryDate': delivery.date,
        'cac:DeliveryLocation': {
          'cac:Address': { 'cac:Country': { 'cbc:IdentificationCode': delivery.country } },
        },
      },
      'cac:PaymentMeans': account && {
        'cbc:PaymentMeansCode': creditTransferCode,
        'cbc:PaymentID': invoice.number,
        'cac:PayeeFinancialAccount': {
          'cbc:ID': account.iban,
          'cac:FinancialInstitutionBranch': account.bic && { 'cbc:ID': account.bic },
        },
      },
      'cac:PaymentTerms': paymentTerms && { 'cbc:Note': paymentTerms },
      'cac:TaxTotal': [
        {
          'cbc:TaxAmount': money(invoice.tax),
          'cac:TaxSubtotal': invoice.taxes.map((tax) => ({
            'cbc:TaxableAmount': money(tax.base),
            'cbc:TaxAmount': money(tax.amount),
            'cac:TaxCategory': taxCategory(tax, tax.exemptionReason),
          })),
        },
        ...(converted ? [{ 'cbc:TaxAmount': amountIn(converted.commodity, converted.quantity) }] : []),
      ],
      'cac:LegalMonetaryTotal': {
        'cbc:LineExtensionAmount': money(invoice.net),
        'cbc:TaxExclusiveAmount': money(invoice.net),
        'cbc:TaxInclusiveAmount': money(invoice.gross),
        'cbc:PrepaidAmount': money(invoice.prepaid),
        'cbc:PayableRoundingAmount': money(invoice.rounding),
        'cbc:PayableAmount': money(invoice.payable),
      },
      [`cac:${root}Line`]: invoice.lines.map((own, index) => line(own, index, invoice)),
    },
  });
}

function party(own: OutgoingParty): Element {
  const { streetLines, address, identifier, vatId, localTaxId, email, phone } = own;
  return {
    'cbc:EndpointID': email && { '#text': email, '@schemeID': 'EM' },
    'cac:PartyIdentification': identifier && { 'cbc:ID': identifier },
    'cac:PostalAddress': {
      'cbc:StreetName': streetLines[0],
      'cbc:AdditionalStreetName': streetLines[1],
      'cbc:CityName': address.city,
      'cbc:PostalZone': address.postalCode,
      'cbc:CountrySubentity': address.region,
      'cac:AddressLine': streetLines[2] && { 'cbc:Line': streetLines[2] },
      'cac:Country': { 'cbc:IdentificationCode': address.country },
    },
    'cac:PartyTaxScheme': vatId
      ? { 'cbc:CompanyID': vatId, ...vatScheme }
      : localTaxId && { 'cbc:CompanyID': localTaxId, 'cac:TaxScheme': { 'cbc:ID': 'FC' } },
    'cac:PartyLegalEntity': { 'cbc:RegistrationName': own.name, 'cbc:CompanyID': own.registrationNumber },
    'cac:Contact': (phone ?? email) && { 'cbc:Telephone': phone, 'cbc:ElectronicMail': email },
  };
}

function taxCategory({ category, rate }: LineVat, exemptionReason?: string): Element {
  return { 'cbc:ID': category, 'cbc:Percent': rate, 'cbc:TaxExemptionReason': exemptionReason, ...vatScheme };
}

function line(own: OutgoingLine, index: number, { kind, currency }: OutgoingInvoice): Element {
  return {
    'cbc:ID': String(index + 1),
    [kind === 'invoice' ? 'cbc:InvoicedQuantity' : 'cbc:CreditedQuantity']: {
      '#text': own.quantity,
      '@unitCode': own.unitCode,
    },
    'cbc:LineExtensionAmount': amountIn(currency, own.net),
    'cac:AllowanceCharge': own.allowance && {
      'cbc:ChargeIndicator': 'false',
      'cbc:AllowanceChargeReasonCode': discountCode,
      'cbc:AllowanceChargeReason': 'Discount',
      'cbc:Amount': amountIn(currency, own.allowance),
    },
    'cac:Item': {
      'cbc:Name': own.name,
      'cac:SellersItemIdentification': own.sku && { 'cbc:ID': own.sku },
      'cac:ClassifiedTaxCategory': taxCategory(own),
    },
    'cac:Price': { 'cbc:PriceAmount': amountIn(currency, own.price) },
  };
}
