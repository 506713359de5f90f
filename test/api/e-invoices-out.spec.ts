/** What our e-invoices say, and what is refused. test/conformance holds them to the standard's own rules. */
import { XMLParser } from 'fast-xml-parser';
import { balancesOf, latest, tradingBook } from '../support/business';
import { buyer, seller } from '../support/seller';
import { useServer } from '../support/server';

const server = useServer();
const date = '2025-03-10';
const line = (price, taxCodes = ['S'], more = {}) => ({ description: 'Work', price, taxCodes, ...more });
let book;

const invoice = (lines, more = {}, own = book) =>
  own.business.create('invoices', { party: 'cafe', date, lines, approve: true, ...more });
const fetched = ({ id }, format = 'ubl', own = book) =>
  server.request(
    'GET',
    `/v1/books/${own.book}/${id.replace(/-\d+.*/, 's')}/${id}?format=${format}&minPosition=latest`,
  );
async function ublOf(document, own = book) {
  const { body } = await fetched(document, 'ubl', own);
  const parsed = new XMLParser({ removeNSPrefix: true, parseTagValue: false }).parse(body);
  return parsed.Invoice ?? parsed.CreditNote;
}

beforeAll(async () => {
  book = await tradingBook(server, { ...seller, currency: 'EUR' });
  await book.business.put('customers', 'cafe', buyer);
  for (const [id, code] of Object.entries({
    S: { rates: [{ percent: '19' }] },
    R: { rates: [{ percent: '7' }] },
    C: { rates: [{ percent: '5' }], compound: true },
    U: { rates: [{ perUnit: '2' }] },
    W: { rates: [{ percent: '15' }], treatment: 'withholding' },
    K: { treatment: 'zero-rated', category: 'K' },
  }))
    await book.business.put('tax-codes', id, { name: id, ...code });
});

it('states lines whose quantity, price and discount give their net', async () => {
  const ubl = await ublOf(
    await invoice([line('10', ['S'], { quantity: '3', discountPercent: '10' }), line('-5', ['R'])]),
  );
  expect(ubl.InvoiceLine).toMatchObject([
    {
      InvoicedQuantity: '3',
      Price: { PriceAmount: '10' },
      AllowanceCharge: { Amount: '3.00' },
      LineExtensionAmount: '27.00',
    },
    { InvoicedQuantity: '-1', Price: { PriceAmount: '5' }, LineExtensionAmount: '-5.00' },
  ]);
  expect([ubl.TaxTotal.TaxAmount, ubl.LegalMonetaryTotal.PayableAmount]).toEqual(['4.78', '26.78']);
  expect(ubl.AccountingSupplierParty.Party.PartyLegalEntity.RegistrationName).toBe(seller.name);
  expect(ubl.PaymentMeans.PayeeFinancialAccount.ID).toBe('DE89370400440532013000');
});

it('takes the tax out of a price that has it', async () => {
  const ubl = await ublOf(await invoice([line('10', ['S'], { quantity: '3' })], { pricesIncludeTax: true }));
  expect(ubl.InvoiceLine).toMatchObject({ Price: { PriceAmount: '8.403' }, LineExtensionAmount: '25.21' });
});

it("gives the tax of a foreign invoice and its credit note in the book's currency too", async () => {
  const made = await invoice([line('100', ['S'], { quantity: '2' })], { currency: 'USD', rate: '0.9' });
  const credits = [{ line: 0, quantity: '1' }];
  const note = await ublOf(
    await book.business.create('credit-notes', { document: made.id, credits, date, approve: true }),
  );
  expect((await ublOf(made)).TaxTotal.map(({ TaxAmount }) => TaxAmount)).toEqual(['38.00', '34.20']);
  expect(note.TaxTotal.map(({ TaxAmount }) => TaxAmount)).toEqual(['19.00', '17.10']);
  expect(note.BillingReference.InvoiceDocumentReference).toEqual({ ID: made.number, IssueDate: date });
});

it('counts a deposit as prepaid, and does not change with later payments or details', async () => {
  await book.business.put('customers', 'inn', buyer);
  const deposit = await book.business.create('payments', { party: 'inn', date: '2025-03-01', amount: '19' });
  const made = await invoice([line('100')], { party: 'inn' });
  await book.request('POST', `/payments/${deposit.id}/apply`, {
    date: '2025-03-12',
    allocations: [{ document: made.id }],
  });
  const issued = await ublOf(made);
  expect(issued.LegalMonetaryTotal).toMatchObject({ PrepaidAmount: '19.00', PayableAmount: '100.00' });
  await book.request('POST', `/invoices/${made.id}/pay`, { date: '2025-03-20' });
  await book.business.put('customers', 'inn', {
    name: 'Renamed',
    postalAddress: { city: 'Rome', country: 'IT' },
  });
  expect(await ublOf(made)).toEqual(issued);
});

it('names every missing field, and gives the e-invoice once they are filled in', async () => {
  const bare = await tradingBook(server, { name: 'Bare' });
  await bare.business.put('tax-codes', 'K', { name: 'EU', treatment: 'zero-rated', category: 'K' });
  const made = await invoice([line('100', ['K'])], {}, bare);
  for (const format of ['ubl', 'cii', 'factur-x']) {
    const { body } = await fetched(made, format, bare);
    expect(body).toMatchObject({
      status: 422,
      code: 'e_invoice_incomplete',
      field: 'book.postalAddress.country',
    });
    expect(body.errors.map(({ field, cause }) => `${field} ${/BT-\d+/.exec(cause)}`)).toEqual([
      'book.postalAddress.country BT-40',
      'book.taxId BT-31',
      'customer.postalAddress.country BT-55',
      'customer.taxId BT-48',
    ]);
  }
  await bare.open(seller);
  await bare.business.put('customers', 'cafe', {
    address: '2 quai Vert',
    postalAddress: { country: 'FR' },
    taxId: buyer.taxId,
  });
  expect((await ublOf(made, bare)).AccountingCustomerParty.Party.PostalAddress).toEqual({
    StreetName: '2 quai Vert',
    Country: { IdentificationCode: 'FR' },
  });
});

it.each([
  ['a tax on tax (C)', [line('100', ['S', 'C'])], {}],
  ['several taxes on one line (S, R)', [line('100', ['S', 'R'])], {}],
  ['withholding (W)', [line('100', ['S', 'W'])], {}],
  ['a tax by the unit (U)', [line('100', ['U'])], {}],
  ['a tax of 25.00 where 19% of 100.00 is 19.00', [line('100')], { tax: '25', force: true }],
  ['two decimals', [line('1.234')], { currency: 'KWD', rate: '3' }],
  ['a currency of ISO 4217', [line('1')], { currency: 'BTC', rate: '3' }],
])('refuses what the standard cannot say: %s', async (named, lines, more) => {
  expect((await fetched(await invoice(lines, more))).body).toMatchObject({
    code: 'e_invoice_inexpressible',
    detail: expect.stringContaining(named),
  });
});

it("refuses a line without a name, a draft, a void invoice and a vendor's credit", async () => {
  expect((await fetched(await invoice([{ price: '1' }]))).body.field).toBe('lines[0].description');
  expect((await fetched(await invoice([line('1')], { approve: false }))).body.code).toBe('wrong_state');
  const voided = await invoice([line('1')]);
  await book.request('POST', `/invoices/${voided.id}/void`, { date });
  expect((await fetched(voided)).body.code).toBe('wrong_state');
  const credit = { side: 'purchase', party: 'mill', date, lines: [line('1')], approve: true };
  expect((await fetched(await book.business.create('credit-notes', credit))).body.field).toBe('format');
});

it("leaves another system's correction to that system", async () => {
  const lines = [{ description: 'Work', net: '10.00' }];
  const stated = { date, party: { id: 'cafe' }, lines, net: '10.00', tax: '0.00', gross: '10.00' };
  for (const more of [{ number: 'E1' }, { number: 'E2', purpose: 'correction', preceding: ['E1'] }])
    await book.business.publish({
      source: 'erp',
      id: more.number,
      type: 'counterfoil.invoice',
      data: { ...stated, ...more },
    });
  expect((await fetched(await book.business.get('invoices', 'E2', latest))).body.code).toBe(
    'issued_elsewhere',
  );
});

it('reads its own Factur-X as a purchase', async () => {
  const { id, number } = await invoice([line('100')]);
  const data_base64 = Buffer.from(await book.business.eInvoice('invoices', id, 'factur-x', latest)).toString(
    'base64',
  );
  const other = await server.openBook({ currency: 'EUR' });
  await other.business.publish({ source: 'post', id, type: 'counterfoil.einvoice.purchase', data_base64 });
  expect(await other.business.get('bills', number, latest)).toMatchObject({
    partyName: seller.name,
    gross: '119.00',
  });
});

describe('another book that takes a foreign credit note as a purchase', () => {
  const publish = (other, id, bytes) =>
    other.business.publish({
      source: 'post',
      id,
      type: 'counterfoil.einvoice.purchase',
      data_base64: Buffer.from(bytes).toString('base64'),
    });
  async function booksAt(quantity) {
    const own = await tradingBook(server, { ...seller, currency: 'EUR' });
    const other = await tradingBook(server, { currency: 'EUR' });
    await own.business.put('customers', 'cafe', buyer);
    await own.business.put('tax-codes', 'S', { name: 'S', rates: [{ percent: '19' }] });
    for (const one of [own, other])
      await one.request('POST', '/prices', { date, commodity: 'USD', price: { quantity, commodity: 'EUR' } });
    const made = await invoice(Array(3).fill(line('100')), { currency: 'USD' }, own);
    await publish(other, made.id, await own.business.eInvoice('invoices', made.id, 'ubl', latest));
    const credit = async (credits, edited = (xml) => xml) => {
      const { id } = await own.business.create('credit-notes', {
        document: made.id,
        credits,
        date,
        approve: true,
      });
      await publish(
        other,
        id,
        edited(String(Buffer.from(await own.business.eInvoice('credit-notes', id, 'ubl', latest)))),
      );
      return [await balancesOf(own), await balancesOf(other)];
    };
    return credit;
  }

  it('mirrors our entry to the cent, though it cannot tell the line', async () => {
    const credit = await booksAt('0.91735');
    // 119 USD are 109.16, of which the tax is 17.43. The invoice was 327.49, with tax of 52.29.
    expect(await credit([{ line: 1 }])).toEqual([
      { Sales: '-275.20', Returns: '91.73', 'Output Tax': '-34.86', Receivables: '218.33' },
      { General: '183.47', 'Input Tax': '34.86', Payables: '-218.33' },
    ]);
    expect(await credit(undefined)).toEqual([{ Sales: '-275.20', Returns: '275.20' }, {}]);
  });

  it('posts tax that is stated at another rate as stated, with an exchange difference', async () => {
    const credit = await booksAt('0.9');
    const [, theirs] = await credit([{ line: 1 }], (xml) => xml.replace('>17.10<', '>19.00<'));
    expect(theirs).toEqual({
      General: '180.00',
      'Input Tax': '32.30',
      Payables: '-214.20',
      'Realised Exchange Differences': '1.90',
    });
  });
});
