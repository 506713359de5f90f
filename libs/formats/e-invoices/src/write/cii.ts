/** UN/CEFACT's Cross Industry Invoice, D16B, which is also the XML in Factur-X. Its schema fixes the order. */
import type { IsoDate } from '@counterfoil/calendar';
import {
  creditTransferCode,
  discountCode,
  specification,
  typeCodes,
  type OutgoingInvoice,
  type OutgoingLine,
  type OutgoingParty,
} from './outgoing';
import { xmlOf, type Element } from './xml';

const namespace = 'urn:un:unece:uncefact:data:standard';
/** Of UNTDID 2475. */
const dueOnPaymentCode = '72';

const day = (date: IsoDate, prefix = 'udt'): Element => ({
  [`${prefix}:DateTimeString`]: { '#text': date.replaceAll('-', ''), '@format': '102' },
});

export function writeCii(invoice: OutgoingInvoice): string {
  const { note, delivery } = invoice;
  return xmlOf({
    'rsm:CrossIndustryInvoice': {
      '@xmlns:rsm': `${namespace}:CrossIndustryInvoice:100`,
      '@xmlns:ram': `${namespace}:ReusableAggregateBusinessInformationEntity:100`,
      '@xmlns:qdt': `${namespace}:QualifiedDataType:100`,
      '@xmlns:udt': `${namespace}:UnqualifiedDataType:100`,
      'rsm:ExchangedDocumentContext': {
        'ram:GuidelineSpecifiedDocumentContextParameter': { 'ram:ID': specification },
      },
      'rsm:ExchangedDocument': {
        'ram:ID': invoice.number,
        'ram:TypeCode': typeCodes[invoice.isAdvance ? 'advance' : invoice.kind],
        'ram:IssueDateTime': day(invoice.issueDate),
        'ram:IncludedNote': note && { 'ram:Content': note },
      },
      'rsm:SupplyChainTradeTransaction': {
        'ram:IncludedSupplyChainTradeLineItem': invoice.lines.map(line),
        'ram:ApplicableHeaderTradeAgreement': {
          'ram:BuyerReference': invoice.buyerReference,
          'ram:SellerTradeParty': party(invoice.seller),
          'ram:BuyerTradeParty': party(invoice.buyer),
        },
        'ram:ApplicableHeaderTradeDelivery': {
          'ram:ShipToTradeParty': delivery && {
            'ram:PostalTradeAddress': { 'ram:CountryID': delivery.country },
          },
          'ram:ActualDeliverySupplyChainEvent': delivery && { 'ram:OccurrenceDateTime': day(delivery.date) },
        },
        'ram:ApplicableHeaderTradeSettlement': settlement(invoice),
      },
    },
  });
}

function line(own: OutgoingLine, index: number): Element {
  return {
    'ram:AssociatedDocumentLineDocument': { 'ram:LineID': String(index + 1) },
    'ram:SpecifiedTradeProduct': { 'ram:SellerAssignedID': own.sku, 'ram:Name': own.name },
    'ram:SpecifiedLineTradeAgreement': { 'ram:NetPriceProductTradePrice': { 'ram:ChargeAmount': own.price } },
    'ram:SpecifiedLineTradeDelivery': {
      'ram:BilledQuantity': { '#text': own.quantity, '@unitCode': own.unitCode },
    },
    'ram:SpecifiedLineTradeSettlement': {
      'ram:ApplicableTradeTax': {
        'ram:TypeCode': 'VAT',
        'ram:CategoryCode': own.category,
        'ram:RateApplicablePercent': own.rate,
      },
      'ram:SpecifiedTradeAllowanceCharge': own.allowance && {
        'ram:ChargeIndicator': { 'udt:Indicator': 'false' },
        'ram:ActualAmount': own.allowance,
        'ram:ReasonCode': discountCode,
        'ram:Reason': 'Discount',
      },
      'ram:SpecifiedTradeSettlementLineMonetarySummation': { 'ram:LineTotalAmount': own.net },
    },
  };
}

function party(own: OutgoingParty): Element {
  const { streetLines, address, registrationNumber, vatId, localTaxId, email, phone } = own;
  return {
    'ram:ID': own.identifier,
    'ram:Name': own.name,
    'ram:SpecifiedLegalOrganization': registrationNumber && { 'ram:ID': registrationNumber },
    'ram:DefinedTradeContact': (phone ?? email) && {
      'ram:TelephoneUniversalCommunication': phone && { 'ram:CompleteNumber': phone },
      'ram:EmailURIUniversalCommunication': email && { 'ram:URIID': email },
    },
    'ram:PostalTradeAddress': {
      'ram:PostcodeCode': address.postalCode,
      'ram:LineOne': streetLines[0],
      'ram:LineTwo': streetLines[1],
      'ram:LineThree': streetLines[2],
      'ram:CityName': address.city,
      'ram:CountryID': address.country,
      'ram:CountrySubDivisionName': address.region,
    },
    'ram:URIUniversalCommunication': email && { 'ram:URIID': { '#text': email, '@schemeID': 'EM' } },
    'ram:SpecifiedTaxRegistration': (vatId ?? localTaxId) && {
      'ram:ID': { '#text': vatId ?? localTaxId, '@schemeID': vatId ? 'VA' : 'FC' },
    },
  };
}

function settlement(invoice: OutgoingInvoice): Element {
  const { currency, account, paymentTerms, dueDate, preceding, taxInAccountingCurrency: converted } = invoice;
  return {
    'ram:PaymentReference': account && invoice.number,
    'ram:TaxCurrencyCode': converted?.commodity,
    'ram:InvoiceCurrencyCode': currency,
    'ram:SpecifiedTradeSettlementPaymentMeans': account && {
      'ram:TypeCode': creditTransferCode,
      'ram:PayeePartyCreditorFinancialAccount': { 'ram:IBANID': account.iban },
      'ram:PayeeSpecifiedCreditorFinancialInstitution': account.bic && { 'ram:BICID': account.bic },
    },
    'ram:ApplicableTradeTax': invoice.taxes.map((tax, index) => ({
      'ram:CalculatedAmount': tax.amount,
      'ram:TypeCode': 'VAT',
      'ram:ExemptionReason': tax.exemptionReason,
      'ram:BasisAmount': tax.base,
      'ram:CategoryCode': tax.category,
      'ram:DueDateTypeCode': invoice.isTaxDueOnPayment && index === 0 ? dueOnPaymentCode : undefined,
      'ram:RateApplicablePercent': tax.rate,
    })),
    'ram:SpecifiedTradePaymentTerms': (paymentTerms ?? dueDate) && {
      'ram:Description': paymentTerms,
      'ram:DueDateDateTime': dueDate && day(dueDate),
    },
    'ram:SpecifiedTradeSettlementHeaderMonetarySummation': {
      'ram:LineTotalAmount': invoice.net,
      'ram:TaxBasisTotalAmount': invoice.net,
      'ram:TaxTotalAmount': [
        { '#text': invoice.tax, '@currencyID': currency },
        ...(converted ? [{ '#text': converted.quantity, '@currencyID': converted.commodity }] : []),
      ],
      'ram:RoundingAmount': invoice.rounding,
      'ram:GrandTotalAmount': invoice.gross,
      'ram:TotalPrepaidAmount': invoice.prepaid,
      'ram:DuePayableAmount': invoice.payable,
    },
    'ram:InvoiceReferencedDocument': preceding && {
      'ram:IssuerAssignedID': preceding.number,
      'ram:FormattedIssueDateTime': preceding.issueDate && day(preceding.issueDate, 'qdt'),
    },
  };
}
