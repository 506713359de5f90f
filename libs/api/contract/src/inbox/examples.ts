/** The example that is published with each type's schema. In this order, a new book accepts them all. */
const customer = { id: 'C-17', name: 'Harbour Cafe' };

export const examples = {
  entry: {
    date: '2026-03-01',
    description: 'Rent',
    postings: [
      { account: 'Expenses:Rent', amount: { quantity: '1200.00', commodity: 'USD' } },
      { account: 'Assets:Bank' },
    ],
  },
  price: { date: '2026-03-01', commodity: 'EUR', price: { quantity: '1.08', commodity: 'USD' } },
  invoice: {
    number: 'INV-1001',
    date: '2026-03-02',
    dueDate: '2026-04-01',
    party: customer,
    currency: 'USD',
    lines: [
      {
        description: 'Coffee beans',
        quantity: '10',
        price: '12.00',
        net: '120.00',
        taxPercent: '20',
        tax: '24.00',
      },
    ],
    net: '120.00',
    tax: '24.00',
    gross: '144.00',
  },
  bill: {
    number: 'A-778',
    date: '2026-03-03',
    party: { name: 'Northern Freight' },
    currency: 'USD',
    lines: [{ description: 'Delivery', net: '50.00', account: 'Expenses:Freight' }],
    net: '50.00',
    tax: '10.00',
    gross: '60.00',
  },
  creditNote: {
    number: 'CN-12',
    date: '2026-03-05',
    party: customer,
    document: 'INV-1001',
    currency: 'USD',
    lines: [{ description: 'One torn bag', net: '12.00', taxPercent: '20', tax: '2.40' }],
    net: '12.00',
    tax: '2.40',
    gross: '14.40',
  },
  payment: {
    number: 'P-501',
    date: '2026-03-20',
    party: customer,
    currency: 'USD',
    amount: '129.60',
    allocations: [{ document: 'INV-1001' }],
  },
  void: { kind: 'bill' as const, number: 'A-778', date: '2026-03-21', reason: 'Sent to the wrong company' },
};

export const holdExamples = {
  hold: {
    hold: 'AUTH-51',
    date: '2026-03-22',
    description: 'Card payment',
    postings: [
      { account: 'Liabilities:Wallets:C-17', amount: { quantity: '30.00', commodity: 'USD' } },
      { account: 'Liabilities:Card Network' },
    ],
  },
  capture: { hold: 'AUTH-51', date: '2026-03-23', amount: { quantity: '27.50', commodity: 'USD' } },
  release: { hold: 'AUTH-52', reason: 'The order was cancelled' },
};

export const eInvoiceExample = `<Invoice xmlns="urn:oasis:names:specification:ubl:schema:xsd:Invoice-2"
  xmlns:a="urn:oasis:names:specification:ubl:schema:xsd:CommonAggregateComponents-2"
  xmlns:b="urn:oasis:names:specification:ubl:schema:xsd:CommonBasicComponents-2">
  <b:CustomizationID>urn:cen.eu:en16931:2017</b:CustomizationID>
  <b:ID>2026-044</b:ID>
  <b:IssueDate>2026-03-04</b:IssueDate>
  <b:InvoiceTypeCode>380</b:InvoiceTypeCode>
  <b:DocumentCurrencyCode>USD</b:DocumentCurrencyCode>
  <a:AccountingSupplierParty><a:Party><a:PartyLegalEntity><b:RegistrationName>Hill Roasters</b:RegistrationName></a:PartyLegalEntity></a:Party></a:AccountingSupplierParty>
  <a:AccountingCustomerParty><a:Party><a:PartyLegalEntity><b:RegistrationName>Harbour Cafe</b:RegistrationName></a:PartyLegalEntity></a:Party></a:AccountingCustomerParty>
  <a:TaxTotal>
    <b:TaxAmount currencyID="USD">20.00</b:TaxAmount>
    <a:TaxSubtotal>
      <b:TaxableAmount currencyID="USD">100.00</b:TaxableAmount>
      <b:TaxAmount currencyID="USD">20.00</b:TaxAmount>
      <a:TaxCategory><b:ID>S</b:ID><b:Percent>20</b:Percent></a:TaxCategory>
    </a:TaxSubtotal>
  </a:TaxTotal>
  <a:LegalMonetaryTotal>
    <b:LineExtensionAmount currencyID="USD">100.00</b:LineExtensionAmount>
    <b:TaxExclusiveAmount currencyID="USD">100.00</b:TaxExclusiveAmount>
    <b:TaxInclusiveAmount currencyID="USD">120.00</b:TaxInclusiveAmount>
    <b:PayableAmount currencyID="USD">120.00</b:PayableAmount>
  </a:LegalMonetaryTotal>
  <a:InvoiceLine>
    <b:ID>1</b:ID>
    <b:InvoicedQuantity unitCode="HUR">2</b:InvoicedQuantity>
    <b:LineExtensionAmount currencyID="USD">100.00</b:LineExtensionAmount>
    <a:Item><b:Name>Barista training</b:Name><a:ClassifiedTaxCategory><b:ID>S</b:ID><b:Percent>20</b:Percent></a:ClassifiedTaxCategory></a:Item>
    <a:Price><b:PriceAmount currencyID="USD">50.00</b:PriceAmount></a:Price>
  </a:InvoiceLine>
</Invoice>`;
