/** What e-invoices, and the JSON messages that say the same, do to the books. */
import { existsSync, readFileSync } from 'node:fs';
import { readEInvoice } from '@counterfoil/e-invoices';
import { balancesOf, latest } from '../support/business';
import { strictBook } from '../support/company';
import { useServer } from '../support/server';
import { sharedPath } from '../support/shared';

const server = useServer();
const xml = (name) => readFileSync(`test/fixtures/einvoices/${name}.xml`, 'utf8');
const typed = (code, name = 'original') => xml(name).replace(/(?<=InvoiceTypeCode>)\d+/, code);
const party = { name: 'Example Mill', taxId: 'DE111111111' };
let ids = 0;

async function bookOn(side = 'purchase', settings = {}, open = (own) => strictBook(server, own)) {
  const book = await open({ currency: 'EUR', method: 'accrual', ...settings });
  const publish = (type, message) =>
    book.business.publish({ source: 'erp', id: `m${++ids}`, type: `counterfoil.${type}`, ...message });
  return {
    book,
    publish,
    take: (data, more = {}) => publish(`einvoice.${side}`, { data, ...more }),
    pay: (amount, date, document?) =>
      publish('payment', {
        data: { number: `P${++ids}`, side, party, amount, date, allocations: document && [{ document }] },
      }),
    balances: (parameters?) => balancesOf(book, parameters),
    owed: async () => (await book.business.aging({ side, ...latest })).totals[0]?.balance ?? '0.00',
  };
}

describe('a corrected invoice', () => {
  it('replaces the one that it corrects', async () => {
    const { take, balances, owed, book } = await bookOn();
    await take(xml('original'));
    expect(await take(xml('corrected-384'))).toMatchObject({
      document: { number: 'A-2', state: 'approved' },
    });
    expect(await balances()).toEqual({ General: '80.00', 'Input Tax': '16.00', Payables: '-96.00' });
    expect(await owed()).toBe('96.00');
    expect((await book.business.get('bills', 'A-1')).state).toBe('void');
    await expect(take(xml('corrected-384'))).rejects.toMatchObject({
      problem: { code: 'duplicate_document' },
    });
  });

  it('takes over the payment, and what was paid too much is a credit', async () => {
    const { take, pay, balances, owed } = await bookOn();
    await take(xml('original'));
    await pay('120.00', '2026-03-10', 'A-1');
    await take(xml('corrected-384'));
    expect(await balances()).toEqual({
      General: '80.00',
      'Input Tax': '16.00',
      Bank: '-120.00',
      'Advances to Vendors': '24.00',
    });
    expect(await owed()).toBe('-24.00');
  });

  it('may be corrected again, come before its original, or keep its number', async () => {
    const [first, second] = [await bookOn(), await bookOn()];
    expect((await first.take(xml('corrected-384'))).warnings).toEqual([
      expect.stringContaining('does not have the invoice'),
    ]);
    await expect(first.take(xml('original'))).rejects.toThrow('A-2, which replaces it');
    await first.take(xml('corrected-384').replace('A-2', 'A-3').replace('2026-03-05', '2026-03-06'));
    await first.pay('96.00', '2026-03-10', 'A-1');
    expect(await first.balances()).toEqual({ General: '80.00', 'Input Tax': '16.00', Bank: '-96.00' });

    await second.take(xml('original'));
    await second.take(xml('corrected-384').replace('A-2', 'A-1'));
    expect(await second.owed()).toBe('96.00');
  });

  it('is unlike a credit note, which only lowers it', async () => {
    const { take, book } = await bookOn();
    await take(xml('original'));
    await take(xml('credit-381'));
    expect((await book.business.get('bills', 'A-1', latest)).settlements).toMatchObject([{ type: 'credit' }]);
  });
});

describe('an advance and its final invoice', () => {
  const whole = { General: '100.00', 'Input Tax': '20.00', Payables: '-120.00' };

  it('tax the supply once, and the advance is no expense until then', async () => {
    const { take, balances, owed, publish } = await bookOn();
    await take(xml('advance-386'));
    expect(await balances()).toEqual({ Prepayments: '40.00', 'Input Tax': '8.00', Payables: '-48.00' });
    await take(xml('final-after-advance'));
    expect([await balances(), await owed()]).toEqual([whole, '120.00']);
    await expect(publish('void', { data: { kind: 'bill', number: 'V-1' } })).rejects.toThrow(
      'V-2 deducts V-1',
    );
  });

  it('do so on a sale, when the advance was paid and the final one does not name it', async () => {
    const { take, balances, book } = await bookOn('sale');
    await take(xml('advance-386'));
    await book.business.act('invoices', 'V-1', 'pay', { date: '2026-03-04' });
    await take(xml('final-after-advance').replace(/<cac:BillingReference>.*<\/cac:BillingReference>/, ''));
    expect(await balances()).toEqual({
      Bank: '48.00',
      Receivables: '72.00',
      Sales: '-100.00',
      'Output Tax': '-20.00',
    });
    expect((await book.business.tax({ period: '2026' })).rows).toMatchObject([
      { base: '100.00', tax: '20.00' },
    ]);
  });

  it('give the same books in the other order', async () => {
    const { take, balances } = await bookOn();
    await take(xml('final-after-advance'));
    await take(xml('advance-386'));
    expect(await balances()).toEqual(whole);
  });

  it('can be JSON messages, where the final one bills only the rest', async () => {
    const { publish, balances } = await bookOn();
    const bill = (number, net, tax, gross, more) =>
      publish('bill', {
        data: {
          number,
          date: '2026-03-02',
          party,
          lines: [{ net, taxPercent: '20' }],
          net,
          tax,
          gross,
          ...more,
        },
      });
    await bill('V-1', '40.00', '8.00', '48.00', { purpose: 'advance' });
    await bill('V-2', '60.00', '12.00', '72.00', { preceding: ['V-1'] });
    expect(await balances()).toEqual(whole);
    await expect(
      bill('V-3', '10.00', '2.00', '12.00', { prepaid: '2.00', payable: '12.00' }),
    ).rejects.toThrow('payable: it is 12.00, but');
  });
});

describe('a prepaid amount', () => {
  const paid = { General: '100.00', 'Input Tax': '20.00', Bank: '-120.00' };

  it('is not owed, and waits in an account of its own', async () => {
    const { take, balances, owed, publish } = await bookOn();
    expect(await take(xml('prepaid'))).toMatchObject({ document: { kind: 'bill', state: 'paid' } });
    expect(await balances()).toEqual({
      General: '100.00',
      'Input Tax': '20.00',
      'Prepaid Amounts to Match': '-120.00',
    });
    expect(await owed()).toBe('0.00');
    await publish('void', { data: { kind: 'bill', number: 'P-1' } });
    expect(await balances()).toEqual({});
  });

  it.each(
    ['before', 'after'].flatMap((order) =>
      ['P-1', undefined].flatMap((named) => ['2026-02-20', '2026-03-10'].map((date) => [order, named, date])),
    ),
  )('gives the same books when its payment comes %s it, naming %s, dated %s', async (order, named, date) => {
    const { take, pay, balances, owed } = await bookOn();
    if (order === 'before') await pay('120.00', date, named);
    await take(xml('prepaid'));
    if (order === 'after') await pay('120.00', date, named);
    expect([await balances(), await owed()]).toEqual([paid, '0.00']);
  });

  it('is told from the payment of the rest', async () => {
    const { take, pay, balances, owed } = await bookOn();
    await take(xml('final-after-advance'));
    await pay('48.00', '2026-03-01', 'V-2');
    expect(await owed()).toBe('72.00');
    await pay('72.00', '2026-03-20', 'V-2');
    expect(await balances()).toEqual(paid);
  });

  it("is taken from the party's credit", async () => {
    const { take, book, balances } = await bookOn();
    await book.business.put('vendors', 'mill', party);
    await book.business.create('payments', {
      side: 'purchase',
      party: 'mill',
      amount: '150.00',
      date: '2026-02-01',
      onAccount: true,
    });
    await take(xml('prepaid'));
    expect(await balances()).toEqual({ ...paid, Bank: '-150.00', 'Advances to Vendors': '30.00' });
  });
});

it('owes the rounded amount, and posts the rounding apart', async () => {
  const { take, balances, book } = await bookOn();
  await take(xml('rounding'));
  expect(await balances()).toEqual({
    General: '100.25',
    'Input Tax': '20.05',
    Rounding: '-0.30',
    Payables: '-120.00',
  });
  expect(await book.business.get('bills', 'R-1')).toMatchObject({
    net: '100.25',
    tax: '20.05',
    open: '120.00',
  });
});

it.each(['ubl', 'cii'])('sends rounding and a deducted advance back out as %s', async (format) => {
  const postalAddress = { street: '1 Mill Lane', city: 'Bremen', postalCode: '28195', country: 'DE' };
  const { take, book } = await bookOn('sale', { name: 'Example Mill', taxId: 'DE111111111', postalAddress });
  await book.business.put('customers', 'bakery', {
    name: 'Example Bakery',
    taxId: 'AT222222222',
    postalAddress,
  });
  for (const name of ['rounding', 'advance-386', 'final-after-advance']) await take(xml(name));
  const sent = async (number) => {
    const { body } = await server.request(
      'GET',
      `/v1/books/${book.book}/invoices/${number}?format=${format}&minPosition=latest`,
    );
    expect(body).toEqual(expect.any(String));
    return readEInvoice(body);
  };
  expect(await sent('R-1')).toMatchObject({ gross: '120.30', rounding: '-0.30', payable: '120.00' });
  expect(await sent('V-1')).toMatchObject({ terms: { type: { code: '386' } } });
  expect(await sent('V-2')).toMatchObject({
    net: '100.00',
    tax: '20.00',
    prepaid: '48.00',
    payable: '72.00',
  });
});

it('owes what is collected for third parties, which is no income', async () => {
  const { publish, balances } = await bookOn('sale');
  const data = {
    number: '1',
    date: '2026-03-02',
    party,
    lines: [{ net: '100.00' }],
    net: '100.00',
    gross: '100.00',
  };
  await publish('invoice', { data: { ...data, thirdParty: '15.00', payable: '115.00' } });
  expect(await balances()).toEqual({
    Receivables: '115.00',
    Sales: '-100.00',
    'Collected for Third Parties': '-15.00',
  });
});

it('rounds two decimals in a currency that has none', async () => {
  const { take, balances } = await bookOn('purchase', { currency: 'ISK' });
  const amounts = {
    '100.25': '1001.00',
    '20.05': '240.24',
    '120.30': '1241.24',
    '-0.30': '-0.24',
    '120.00': '1241.00',
  };
  await take(
    xml('rounding')
      .replaceAll('EUR', 'ISK')
      .replace('>20<', '>24<')
      .replace(/(?<=ISK">)[^<]+/g, (own) => amounts[own])
      .replace('>20<', '>24<'),
  );
  expect(await balances()).toEqual({ General: '1001', 'Input Tax': '240', Payables: '-1241' });
});

describe("tax that is stated in the book's currency", () => {
  it('gives the rate where there is no other', async () => {
    const { take, balances } = await bookOn();
    await take(xml('foreign-tax-in-eur'));
    expect(await balances()).toEqual({ General: '90.00', 'Input Tax': '18.00', Payables: '-108.00' });
  });

  it('holds at another rate, and after payment', async () => {
    const { take, balances, book } = await bookOn();
    await take(xml('foreign-tax-in-eur'), { rate: '0.80' });
    const posted = { General: '80.00', 'Input Tax': '18.00', 'Realised Exchange Differences': '-2.00' };
    expect(await balances()).toEqual({ ...posted, Payables: '-96.00' });
    expect((await book.business.tax({ period: '2026' })).rows).toMatchObject([
      { base: '80.00', tax: '18.00' },
    ]);
    for (const amount of ['50.00', '70.00'])
      await book.business.act('bills', 'F-1', 'pay', { amount, rate: '0.80', date: '2026-03-09' });
    expect(await balances()).toEqual({ ...posted, Bank: '-96.00' });
  });
});

it('assesses reverse charge, or names the tax code that is missing', async () => {
  const [without, withCode] = [await bookOn(), await bookOn()];
  expect((await without.take(xml('reverse-charge'))).warnings).toEqual([
    expect.stringContaining('no tax code AE'),
  ]);
  await withCode.book.business.put('tax-codes', 'AE', {
    name: 'Reverse charge',
    treatment: 'reverse-charge',
    rates: [{ percent: '20' }],
  });
  expect(await withCode.take(xml('reverse-charge'))).not.toHaveProperty('warnings');
  expect(await withCode.balances()).toEqual({
    General: '100.00',
    'Input Tax': '20.00',
    'Output Tax': '-20.00',
    Payables: '-100.00',
  });
});

it('posts a supply on its tax point, and holds tax that is due on payment', async () => {
  const [early, onPayment] = [await bookOn('sale'), await bookOn('sale')];
  await early.take(
    xml('original').replace(
      '<cbc:DocumentCurrencyCode>',
      '<cbc:TaxPointDate>2026-02-27</cbc:TaxPointDate>$&',
    ),
  );
  expect((await early.book.business.tax({ period: '2026-02', ...latest })).rows).toMatchObject([
    { tax: '20.00' },
  ]);
  expect(await early.book.business.get('invoices', 'A-1')).toMatchObject({
    date: '2026-03-02',
    dueDate: '2026-04-30',
  });
  const period = '<cac:InvoicePeriod><cbc:DescriptionCode>432</cbc:DescriptionCode></cac:InvoicePeriod>$&';
  await onPayment.take(xml('original').replace('<cac:AccountingSupplierParty>', period));
  expect(await onPayment.balances()).toEqual({
    Receivables: '120.00',
    Sales: '-100.00',
    'Output Tax Not Yet Due': '-20.00',
  });
});

it('lets each customer that bills itself use its own numbers', async () => {
  const { take, owed } = await bookOn('sale');
  await take(typed('389'));
  await take(typed('389').replace('Example Bakery', 'Other Bakery').replace('AT222222222', 'AT333333333'));
  expect(await owed()).toBe('240.00');
});

it.each([
  ['325', 'pro forma invoice, claims no payment'],
  ['457', 'reversal of a debit'],
  ['999', 'is not a type that EN 16931 allows'],
])('refuses the type %s by name', async (code, cause) => {
  const problem = { code: 'unpostable_type', detail: expect.stringContaining(cause) };
  await expect((await bookOn()).take(typed(code))).rejects.toMatchObject({ problem });
});

it('finds the invoice among the attachments of a PDF, and previews its postings', async () => {
  const { publish, balances, book } = await bookOn();
  const base64 = readFileSync('test/fixtures/einvoices/second-attachment.pdf', 'base64');
  const { wouldPost } = await book.callRoute('POST /import-jobs/preview', { body: { base64 } });
  await publish('einvoice.purchase', { data_base64: base64 });
  expect(await balances()).toEqual({ General: '100.00', 'Input Tax': '20.00', Payables: '-120.00' });
  expect(wouldPost.purchase.postings.map(({ amount }) => amount.quantity).sort()).toEqual([
    '-120.00',
    '100.00',
    '20.00',
  ]);
});

it('takes a quoted and a percent-encoded header for one id', async () => {
  const { book } = await bookOn();
  const send = (id) =>
    server.request('POST', `/v1/books/${book.book}/inbox`, xml('original'), {
      ...{ 'content-type': 'application/xml', 'ce-specversion': '1.0', 'ce-source': 'erp' },
      ...{ 'ce-type': 'counterfoil.einvoice.purchase', 'ce-id': id },
    });
  const { body } = await send('"a \\"b\\""');
  expect([body.id, (await send('a%20%22b%22')).body]).toEqual(['a "b"', body]);
});

const samples = sharedPath('samples/einvoice');
(existsSync(samples) ? it : it.skip)(
  'aging shows the payable amount of each published invoice (needs the shared samples)',
  async () => {
    for (const { file, kind, currency, payable } of JSON.parse(
      readFileSync(`${samples}/expected.json`, 'utf8'),
    ))
      for (const side of ['purchase', 'sale']) {
        const { take, owed } = await bookOn(side, { currency }, server.openBook);
        await take(readFileSync(`${samples}/${file}`, 'utf8'));
        expect([file, side, Number(await owed())]).toEqual([
          file,
          side,
          (kind === 'creditNote' ? -1 : 1) * Number(payable),
        ]);
      }
  },
);
