import { currencyOf, dateOf, decimalOf, optional, type XmlElement } from '@counterfoil/files';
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

/** Where a step has two names, the second is that of ZUGFeRD 1. */
export function readCii(root: XmlElement): StatedInvoice {
  const header = root.required('ExchangedDocument|HeaderExchangedDocument');
  const trade = root.required('SupplyChainTradeTransaction|SpecifiedSupplyChainTradeTransaction');
  const agreement = trade.required('ApplicableHeaderTradeAgreement|ApplicableSupplyChainTradeAgreement');
  const settlement = trade.required('ApplicableHeaderTradeSettlement|ApplicableSupplyChainTradeSettlement');
  const totals = settlement.required(
    'SpecifiedTradeSettlementHeaderMonetarySummation|SpecifiedTradeSettlementMonetarySummation',
  );
  const currency = currencyOf(settlement.required('InvoiceCurrencyCode'));
  const money = moneyIn(currency);
  const taxTotals = totals.all('TaxTotalAmount').filter(({ value }) => value !== '');
  const ownTaxTotal = taxTotals.find((total) => isIn(currency, total));
  const profile = root.text('ExchangedDocumentContext/GuidelineSpecifiedDocumentContextParameter/ID');
  const isFirstVersion = root.name === 'CrossIndustryDocument';
  const { type, isCredit } = typeOf(header.text('TypeCode') ?? '380');
  return {
    kind: isCredit ? 'creditNote' : 'invoice',
    number: header.required('ID').value,
    issueDate: dateOf(header.required('IssueDateTime/DateTimeString|DateTime')),
    dueDate: optional(settlement.first('SpecifiedTradePaymentTerms/DueDateDateTime/DateTimeString'), dateOf),
    currency,
    net: money(totals.required('TaxBasisTotalAmount')),
    tax: optional(ownTaxTotal, money),
    gross: money(totals.required('GrandTotalAmount')),
    prepaid: optional(totals.first('TotalPrepaidAmount'), money),
    rounding: optional(totals.first('RoundingAmount'), money),
    payable: money(totals.required('DuePayableAmount', ...(isFirstVersion ? ['GrandTotalAmount'] : []))),
    precedingInvoice: settlement.text('InvoiceReferencedDocument/IssuerAssignedID'),
    seller: partyOf(agreement.required('SellerTradeParty')),
    buyer: partyOf(agreement.required('BuyerTradeParty')),
    lines: trade.all('IncludedSupplyChainTradeLineItem').flatMap((line) => lineOf(line, money) ?? []),
    adjustments: adjustmentsOf(settlement, money),
    taxes: settlement.all('ApplicableTradeTax').map((tax) => {
      const { taxCategory: category, taxRate: rate } = taxOf(tax);
      const [base, amount] = [tax.required('BasisAmount'), tax.required('CalculatedAmount')];
      return { category, rate, base: money(base), amount: money(amount) };
    }),
    taxInAccountingCurrency: foreignAmountAmong(taxTotals, currency),
    terms: termsOf(type, settlement.all('InvoiceReferencedDocument/IssuerAssignedID'), {
      date: settlement.first('ApplicableTradeTax/TaxPointDate/DateString'),
      code: settlement.text('ApplicableTradeTax/DueDateTypeCode'),
      delivered: trade.first(
        'ApplicableHeaderTradeDelivery/ActualDeliverySupplyChainEvent/OccurrenceDateTime/DateTimeString',
      ),
    }),
    totals,
    lineTotal: optional(totals.first('LineTotalAmount'), money),
    toleratesCents: /extended/i.test(profile ?? ''),
  };
}

/** Subtotals and lines for information do not count. */
function lineOf(line: XmlElement, money: MoneyReader): EInvoiceLine | undefined {
  const role = line.text('AssociatedDocumentLineDocument/LineStatusReasonCode')?.toUpperCase();
  if (role === 'GROUP' || role === 'INFORMATION') return undefined;
  const settlement = line.first('SpecifiedLineTradeSettlement|SpecifiedSupplyChainTradeSettlement');
  const net = settlement?.first(
    'SpecifiedTradeSettlementLineMonetarySummation|SpecifiedTradeSettlementMonetarySummation/LineTotalAmount',
  );
  if (net === undefined) return undefined;
  const quantity = line.first('SpecifiedLineTradeDelivery|SpecifiedSupplyChainTradeDelivery/BilledQuantity');
  return {
    description: line.text('SpecifiedTradeProduct/Name', 'AssociatedDocumentLineDocument/LineID') ?? '',
    quantity: optional(quantity, decimalOf),
    net: money(net),
    ...taxOf(settlement?.first('ApplicableTradeTax')),
  };
}

function adjustmentsOf(settlement: XmlElement, money: MoneyReader): EInvoiceLine[] {
  const general = settlement.all('SpecifiedTradeAllowanceCharge').map((adjustment) => ({
    ...adjustmentOf(
      adjustment.required('ChargeIndicator/Indicator|IndicatorString'),
      money(adjustment.required('ActualAmount')),
      adjustment.text('Reason'),
    ),
    ...taxOf(adjustment.first('CategoryTradeTax')),
  }));
  const freight = settlement.all('SpecifiedLogisticsServiceCharge').map((charge) => ({
    description: charge.text('Description') ?? 'Freight',
    net: money(charge.required('AppliedAmount')),
    ...taxOf(charge.first('AppliedTradeTax')),
  }));
  return [...general, ...freight];
}

function taxOf(tax: XmlElement | undefined): Pick<EInvoiceLine, 'taxCategory' | 'taxRate'> {
  return {
    taxCategory: tax?.text('CategoryCode')?.toUpperCase() ?? '',
    taxRate: optional(tax?.first('RateApplicablePercent|ApplicablePercent'), rateOf),
  };
}

function partyOf(party: XmlElement): EInvoiceParty {
  const taxIds = party.all('SpecifiedTaxRegistration/ID').filter(({ value }) => value !== '');
  return {
    name: party.required('Name', 'SpecifiedLegalOrganization/TradingBusinessName', 'ID').value,
    taxId: (taxIds.find((id) => id.attribute('schemeID') === 'VA') ?? taxIds[0])?.value,
    id: party.text('SpecifiedLegalOrganization/ID', 'GlobalID', 'ID'),
    address: addressOf(party.first('PostalTradeAddress'), [
      'LineOne',
      'LineTwo',
      'LineThree',
      'PostcodeCode',
      'CityName',
      'CountrySubDivisionName',
      'CountryID',
    ]),
    email: party.text('DefinedTradeContact/EmailURIUniversalCommunication/URIID'),
  };
}
