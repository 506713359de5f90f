const ubl = 'urn:oasis:names:specification:ubl:schema:xsd:';
const cefact = 'urn:un:unece:uncefact:data:standard:';

const money = (name, quantity) => `<b:${name} currencyID="EUR">${quantity}</b:${name}>`;
const category = (name) => `<a:${name}><b:ID>S</b:ID><b:Percent>19.00</b:Percent></a:${name}>`;
const party = (role, name, taxId) => `<a:${role}><a:Party>
  <a:PartyTaxScheme><b:CompanyID>${taxId}</b:CompanyID><a:TaxScheme><b:ID>VAT</b:ID></a:TaxScheme></a:PartyTaxScheme>
  <a:PartyLegalEntity><b:RegistrationName>${name}</b:RegistrationName></a:PartyLegalEntity></a:Party></a:${role}>`;

/** 110.00 less 10.00, with 19.00 tax. */
export const ublInvoice = `<?xml version="1.0" encoding="UTF-8"?>
<Invoice xmlns="${ubl}Invoice-2" xmlns:a="${ubl}CommonAggregateComponents-2" xmlns:b="${ubl}CommonBasicComponents-2">
<b:ID>R-7</b:ID><b:IssueDate>2026-03-01</b:IssueDate><b:DueDate>2026-03-31</b:DueDate>
<b:InvoiceTypeCode>380</b:InvoiceTypeCode><b:DocumentCurrencyCode>EUR</b:DocumentCurrencyCode>
${party('AccountingSupplierParty', 'Mühlenwerk GmbH', 'DE111')}
${party('AccountingCustomerParty', 'Harbour &amp; Co', 'DE222')}
<a:AllowanceCharge><b:ChargeIndicator>false</b:ChargeIndicator>${money('Amount', '10')}${category('TaxCategory')}</a:AllowanceCharge>
<a:TaxTotal>${money('TaxAmount', '19.00')}<a:TaxSubtotal>${money('TaxableAmount', '100')}${money('TaxAmount', '19')}${category('TaxCategory')}</a:TaxSubtotal></a:TaxTotal>
<a:LegalMonetaryTotal>${money('LineExtensionAmount', '110.00')}${money('TaxExclusiveAmount', '100.00')}
${money('TaxInclusiveAmount', '119.00')}${money('PayableAmount', '119.0')}</a:LegalMonetaryTotal>
<a:InvoiceLine><b:InvoicedQuantity>2</b:InvoicedQuantity>${money('LineExtensionAmount', '110')}
<a:Item><b:Name>Flour</b:Name>${category('ClassifiedTaxCategory')}</a:Item></a:InvoiceLine>
</Invoice>
`;

const ciiCategory = '<CategoryCode>S</CategoryCode><RateApplicablePercent>19</RateApplicablePercent>';

export const ciiLine = (net, role = 'DETAIL') => `<IncludedSupplyChainTradeLineItem>
<AssociatedDocumentLineDocument><LineStatusReasonCode>${role}</LineStatusReasonCode></AssociatedDocumentLineDocument>
<SpecifiedTradeProduct><Name>Flour</Name></SpecifiedTradeProduct>
<SpecifiedLineTradeSettlement><ApplicableTradeTax>${ciiCategory}</ApplicableTradeTax>
<SpecifiedTradeSettlementLineMonetarySummation><LineTotalAmount>${net}</LineTotalAmount></SpecifiedTradeSettlementLineMonetarySummation>
</SpecifiedLineTradeSettlement></IncludedSupplyChainTradeLineItem>`;

export const ciiTax = `<ApplicableTradeTax><CalculatedAmount>19.00</CalculatedAmount><BasisAmount>100.00</BasisAmount>${ciiCategory}</ApplicableTradeTax>`;

export const ciiInvoice = ({ profile = 'en16931', lines = '', settlement = ciiTax, due = '119.00' }) => `
<r:CrossIndustryInvoice xmlns:r="${cefact}CrossIndustryInvoice:100" xmlns:u="${cefact}UnqualifiedDataType:100"
 xmlns="${cefact}ReusableAggregateBusinessInformationEntity:100">
<r:ExchangedDocumentContext><GuidelineSpecifiedDocumentContextParameter><ID>urn:factur-x.eu:1p0:${profile}</ID></GuidelineSpecifiedDocumentContextParameter></r:ExchangedDocumentContext>
<r:ExchangedDocument><ID>F-1</ID><TypeCode>380</TypeCode><IssueDateTime><u:DateTimeString format="102">20260301</u:DateTimeString></IssueDateTime></r:ExchangedDocument>
<r:SupplyChainTradeTransaction>${lines}
<ApplicableHeaderTradeAgreement><SellerTradeParty><Name>Moulin SA</Name></SellerTradeParty><BuyerTradeParty><Name>Harbour Ltd</Name></BuyerTradeParty></ApplicableHeaderTradeAgreement>
<ApplicableHeaderTradeSettlement><InvoiceCurrencyCode>EUR</InvoiceCurrencyCode>${settlement}
<SpecifiedTradeSettlementHeaderMonetarySummation><TaxBasisTotalAmount>100.00</TaxBasisTotalAmount><TaxTotalAmount currencyID="EUR">19.00</TaxTotalAmount>
<GrandTotalAmount>119.00</GrandTotalAmount><DuePayableAmount>${due}</DuePayableAmount></SpecifiedTradeSettlementHeaderMonetarySummation>
</ApplicableHeaderTradeSettlement></r:SupplyChainTradeTransaction></r:CrossIndustryInvoice>`;
