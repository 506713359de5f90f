import { amount, entry } from './ledger-script';
import type { Part } from './recorder';
import { openShop } from './trade-script';

const march = `Date,Description,Amount,Balance
2026-03-02,Harbour Estates rent,-1200.00,8800.00
2026-03-03,Paper and stamps,-60.00,8740.00
2026-03-04,Insurance,-75.00,8665.00
2026-03-05,Harbour Cafe,120.00,8785.00
2026-03-06,Test transfer,0.01,8785.01
2026-03-07,Train,-30.00,8755.01
2026-03-08,Cleaning,-45.00,8710.01
2026-03-09,Harbour Cafe,200.00,8910.01
2026-03-10,Unknown shop,-9.00,8901.01
`;

const ofx = `<?xml version="1.0"?><?OFX OFXHEADER="200" VERSION="211"?>
<OFX><BANKMSGSRSV1><STMTTRNRS><STMTRS><CURDEF>USD</CURDEF>
<BANKACCTFROM><BANKID>1</BANKID><ACCTID>777</ACCTID><ACCTTYPE>CHECKING</ACCTTYPE></BANKACCTFROM>
<BANKTRANLIST><DTSTART>20260401</DTSTART><DTEND>20260430</DTEND>
<STMTTRN><TRNTYPE>DEBIT</TRNTYPE><DTPOSTED>20260402</DTPOSTED><TRNAMT>-4.50</TRNAMT><FITID>A1</FITID>
<NAME>Corner Cafe</NAME><MEMO>Card 12</MEMO></STMTTRN></BANKTRANLIST>
<LEDGERBAL><BALAMT>-4.50</BALAMT><DTASOF>20260430</DTASOF></LEDGERBAL></STMTRS></STMTTRNRS></BANKMSGSRSV1></OFX>`;

const party = (role, name) =>
  `<a:Accounting${role}Party><a:Party><a:PartyLegalEntity><b:RegistrationName>${name}</b:RegistrationName></a:PartyLegalEntity></a:Party></a:Accounting${role}Party>`;
const money = (name, quantity) => `<b:${name}Amount currencyID="USD">${quantity}</b:${name}Amount>`;
const standardRate = '<b:ID>S</b:ID><b:Percent>20</b:Percent>';
const eInvoice = `<Invoice xmlns="urn:oasis:names:specification:ubl:schema:xsd:Invoice-2"
 xmlns:a="urn:oasis:names:specification:ubl:schema:xsd:CommonAggregateComponents-2"
 xmlns:b="urn:oasis:names:specification:ubl:schema:xsd:CommonBasicComponents-2">
<b:CustomizationID>urn:cen.eu:en16931:2017</b:CustomizationID><b:ID>2026-044</b:ID><b:IssueDate>2026-03-04</b:IssueDate>
<b:InvoiceTypeCode>380</b:InvoiceTypeCode><b:DocumentCurrencyCode>USD</b:DocumentCurrencyCode>
${party('Supplier', 'Hill Roasters')}${party('Customer', 'Pier Hotel')}
<a:TaxTotal>${money('Tax', '20.00')}<a:TaxSubtotal>${money('Taxable', '100.00')}${money('Tax', '20.00')}
<a:TaxCategory>${standardRate}</a:TaxCategory></a:TaxSubtotal></a:TaxTotal>
<a:LegalMonetaryTotal>${money('LineExtension', '100.00')}${money('TaxExclusive', '100.00')}
${money('TaxInclusive', '120.00')}${money('Payable', '120.00')}</a:LegalMonetaryTotal>
<a:InvoiceLine><b:ID>1</b:ID><b:InvoicedQuantity unitCode="HUR">2</b:InvoicedQuantity>${money('LineExtension', '100.00')}
<a:Item><b:Name>Training</b:Name><a:ClassifiedTaxCategory>${standardRate}</a:ClassifiedTaxCategory></a:Item>
<a:Price>${money('Price', '50.00')}</a:Price></a:InvoiceLine></Invoice>`;

export async function bank(part: Part, chart) {
  const { get, post, put, read, pages, refused } = part;
  await openShop(part, chart);
  const paid = (date, account, quantity) =>
    post('entries', entry(date, 'Paid', account, 'Assets:Bank', quantity));
  const insurance = await paid('2026-03-03', 'Expenses:Insurance', '75.00');
  await paid('2026-03-08', 'Expenses:General', '45.00');
  await paid('2026-03-09', 'Expenses:Repairs', '500.00');
  const invoice = (price) =>
    post('invoices', {
      party: 'cafe',
      date: '2026-03-01',
      approve: true,
      lines: [{ description: 'Work', price }],
    });
  const { id: document } = await invoice('120.00');
  await invoice('200.00');

  const journal = '2026-01-01 Tea\n  Expenses:Food  3 USD\n  Assets:Cash\n';
  for (const text of [march, ofx, eInvoice, journal])
    await post('import-jobs/preview', { text }, { isKeyed: false });
  await refused(422, 'POST', 'import-jobs/preview', { text: 'Date,Text,Amount\n03/04/2026,Cafe,-4.50\n' });
  await put('import-rules/rent', {
    pattern: 'estates rent',
    account: 'Expenses:Rent',
    direction: 'out',
    priority: 5,
  });
  const job = await post('import-jobs', { name: 'march.csv', text: march, bankAccount: 'main' });
  const lines = Object.values(await get(`statement-lines?job=${job.id}`)).find(Array.isArray);
  const path = (day) => `statement-lines/${lines.find(({ date }) => date === `2026-03-${day}`).id}`;
  await read(`${path('04')}/candidates?days=3`, `${path('05')}/candidates`);
  const parts = [
    { account: 'Expenses:Supplies', amount: '-45.00', note: 'Paper' },
    { account: 'Expenses:Freight', amount: '-15.00' },
  ];
  await post(`${path('03')}/split`, { parts });
  await post(`${path('03')}/import`, { post: true });
  await post(`${path('04')}/match`, { postings: [{ entry: insurance.id }] });
  await post(`${path('05')}/apply`, { allocations: [{ document }] });
  await post(`${path('06')}/ignore`, { reason: 'A test' });
  await post(`${path('07')}/map`, { account: 'Expenses:Travel', vendor: 'mill', note: 'Fair' });
  await post(`${path('07')}/import`);
  await post(`${path('07')}/undo`);
  await refused(409, 'POST', `${path('06')}/import`, {});
  for (const action of ['map', 'match', 'apply']) await post(`import-jobs/${job.id}/${action}`);
  await post(`import-jobs/${job.id}/import`, { post: true });
  await post('import-jobs', { name: 'again.csv', text: march, bankAccount: 'main' });

  const base64 = Buffer.from(ofx).toString('base64');
  const card = await post('import-jobs', { name: 'card.ofx', base64, account: 'Assets:Petty Cash' });
  await post(`import-jobs/${card.id}/import`, { post: true, unmapped: true });
  for (const action of ['undo', 'discard']) await post(`import-jobs/${card.id}/${action}`);
  await refused(404, 'POST', `import-jobs/${card.id}/shred`, {});

  await read('import-jobs', `import-jobs/${job.id}`, 'import-rules', 'statement-lines', path('03'));
  await pages('statement-lines?state=imported&state=matched&limit=2', 'import-jobs?limit=1');
  await read(
    'bank-accounts/main/reconciliation',
    'bank-accounts/main/reconciliation?date=2026-03-31&balance=8900.00',
  );
  await read('bank-accounts', 'journal');
}

export async function inbox({ post, put, read, refused }: Part) {
  await put('', { currency: 'USD' });
  const message = (id, type, data) => ({
    specversion: '1.0',
    source: 'erp',
    id,
    type: `counterfoil.${type}`,
    data,
  });
  const publish = (id, type, data) => post('inbox', message(id, type, data), { isKeyed: false });
  const customer = {
    id: 'C-17',
    name: 'Harbour Cafe',
    taxId: 'NO2',
    email: 'cafe@example.com',
    address: 'Pier 1',
  };
  const totals = (net, tax, gross) => ({
    lines: [{ description: 'Beans', net, taxPercent: '20', tax }],
    net,
    tax,
    gross,
  });
  const invoice = {
    number: 'INV-1',
    date: '2026-03-02',
    dueDate: '2026-04-01',
    party: customer,
    ...totals('120.00', '24.00', '144.00'),
  };
  await publish('1', 'entry', entry('2026-03-01', 'Rent', 'Expenses:Rent', 'Assets:Bank', '1200.00'));
  await publish('2', 'price', { date: '2026-03-01', commodity: 'EUR', price: amount('1.08') });
  await publish('3', 'invoice', invoice);
  await publish('3', 'invoice', invoice);
  await publish('4', 'bill', {
    number: 'A-7',
    date: '2026-03-03',
    party: { name: 'Northern Freight' },
    ...totals('50.00', '10.00', '60.00'),
  });
  await publish('5', 'credit-note', {
    number: 'CN-1',
    date: '2026-03-05',
    party: customer,
    document: 'INV-1',
    ...totals('12.00', '2.40', '14.40'),
  });
  await publish('6', 'payment', {
    number: 'P-1',
    date: '2026-03-20',
    party: customer,
    amount: '129.60',
    allocations: [{ document: 'INV-1' }],
  });
  await publish('7', 'void', { kind: 'bill', number: 'A-7', date: '2026-03-21', reason: 'Not ours' });
  await publish('8', 'einvoice.sale', eInvoice);
  await publish('9', 'einvoice.purchase', eInvoice);
  const reject = (status, ...parts) =>
    refused(status, 'POST', 'inbox', message(...parts), { isKeyed: false });
  await reject(422, '10', 'invoice', { ...invoice, number: 'INV-2', gross: '150.00' });
  await reject(400, '11', 'invoice', { numbr: 1 });
  await reject(400, '12', 'invoce', invoice);
  await reject(409, '3', 'invoice', { ...invoice, number: 'INV-3' });
  await read(
    'invoices',
    'bills',
    'credit-notes',
    'payments',
    'customers',
    'inbox/refused',
    'balance',
    'journal',
  );
}
