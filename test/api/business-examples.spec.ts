import { balancesOf, latest, postedBy, tradingBook } from '../support/business';
import { refusedAs } from '../support/company';
import { useServer } from '../support/server';

const server = useServer();
const lineOf = (price, more = {}) => ({ description: 'Work', price, ...more });
const issue = (book, date, lines, more = {}) =>
  book.business.create('invoices', { party: 'cafe', date, lines, approve: true, ...more });

describe('the worked examples', () => {
  it('warehouses: a move of what is not there needs a ledger that allows it', async () => {
    const { business } = await tradingBook(server);
    await business.put('stock-ledgers', 'loose', {
      name: 'Loose',
      dimensions: ['warehouse', 'item'],
      resources: ['quantity'],
      allowsNegative: true,
    });
    await business.create('stock-documents', {
      type: 'transfer',
      date: '2025-03-10',
      lines: [
        {
          ledger: 'loose',
          dimensions: { warehouse: 'London', item: 'T-shirt' },
          to: { warehouse: 'Tokyo' },
          resources: { quantity: '100' },
        },
      ],
    });
    const remains = async (parameters) =>
      (await business.remains({ ...latest, ...parameters })).rows.map(({ dimensions, resources }) => [
        dimensions.warehouse,
        resources.quantity,
      ]);
    expect(await remains({ ledger: 'loose', date: '2025-03-09' })).toEqual([]);
    expect(await remains({ ledger: 'loose', date: '2025-03-10' })).toEqual([
      ['London', '-100'],
      ['Tokyo', '100'],
    ]);
    expect(await remains({ ledger: 'loose', by: 'item' })).toEqual([[undefined, '0']]);

    await business.put('items', 'shirt', { name: 'T-shirt', kind: 'product' });
    const move = {
      type: 'transfer',
      date: '2025-03-10',
      lines: [{ item: 'shirt', warehouse: 'London', toWarehouse: 'Tokyo', quantity: '100' }],
    };
    await expect(business.create('stock-documents', move)).rejects.toMatchObject(
      refusedAs('insufficient_stock'),
    );
    await business.create('stock-documents', {
      type: 'receipt',
      date: '2025-03-01',
      lines: [{ item: 'shirt', warehouse: 'London', quantity: '150', unitCost: '3' }],
    });
    expect((await business.create('stock-documents', move)).entries).toEqual([]);
    expect(await remains({})).toEqual([
      ['London', '50'],
      ['Tokyo', '100'],
    ]);
    const { rows } = await business.turnover({
      ...latest,
      from: '2025-03-05',
      to: '2025-03-31',
      where: 'warehouse=London',
    });
    expect(rows).toMatchObject([
      {
        opening: { quantity: '150' },
        in: { quantity: '0' },
        out: { quantity: '100' },
        closing: { quantity: '50', value: '150.00' },
      },
    ]);
  });

  it('a progress invoice under accrual', async () => {
    const book = await tradingBook(server);
    const { id } = await book.business.create('invoices', { party: 'cafe', lines: [lineOf('1000')] });
    const act = (action, input = {}) =>
      postedBy(server, book, () =>
        book.business.act('invoices', id, action, { date: '2025-02-01', ...input }),
      );
    expect(await act('submit')).toEqual([]);
    expect(await act('approve', { progress: '0.25' })).toEqual([{ Receivables: '250.00', Sales: '-250.00' }]);
    expect(await act('pay', { amount: '400' })).toEqual([
      { Bank: '400.00', Receivables: '-250.00', 'Deferred Revenue': '-150.00' },
    ]);
    await expect(act('void')).rejects.toMatchObject(refusedAs('document_settled'));
    expect(await act('progress', { progress: '1' })).toEqual([
      { 'Deferred Revenue': '150.00', Receivables: '600.00', Sales: '-750.00' },
    ]);
    expect(await act('settle')).toEqual([{ Bank: '600.00', Receivables: '-600.00' }]);
    expect(await book.business.get('invoices', 'I-2025-0000000001', latest)).toMatchObject({
      state: 'paid',
      open: '0.00',
      paid: '1000.00',
    });
  });

  it('a bill of three lines under the cash method', async () => {
    const book = await tradingBook(server, { method: null });
    const lines = ['Rent', 'Travel', 'Repairs'].map((name) =>
      lineOf('100.00', { account: `Expenses:${name}` }),
    );
    let id;
    const approve = async () =>
      ({ id } = await book.business.create('bills', {
        party: 'mill',
        date: '2025-02-01',
        lines,
        approve: true,
      }));
    expect(await postedBy(server, book, approve)).toEqual([]);
    for (const [Rent, Travel, Repairs] of [
      ['33.34', '33.33', '33.33'],
      ['33.33', '33.34', '33.33'],
      ['33.33', '33.33', '33.34'],
    ])
      expect(
        await postedBy(server, book, () => book.business.act('bills', id, 'pay', { amount: '100.00' })),
      ).toEqual([{ Rent, Travel, Repairs, Bank: '-100.00' }]);
    expect(await balancesOf(book)).toEqual({
      Bank: '-300.00',
      Rent: '100.00',
      Travel: '100.00',
      Repairs: '100.00',
    });
  });

  it('moving average', async () => {
    const book = await tradingBook(server);
    const { business } = book;
    await business.put('items', 'mug', { name: 'Mug', kind: 'product', price: '10' });
    const buy = (price) =>
      business.create('bills', {
        party: 'mill',
        date: '2025-02-01',
        lines: [{ item: 'mug', quantity: '10', price }],
        approve: true,
      });
    const sell = async (quantity) =>
      (await postedBy(server, book, () => issue(book, '2025-02-01', [{ item: 'mug', quantity }])))[0][
        'Goods Sold'
      ];
    const onHand = async () =>
      (await business.stock(latest)).items.map(({ quantity, value }) => [quantity, value]);
    await buy('4.00');
    expect(await sell('6')).toBe('24.00');
    await buy('7.00');
    expect(await onHand()).toEqual([['14', '86.00']]);
    expect(await sell('5')).toBe('30.71');
    expect(await onHand()).toEqual([['9', '55.29']]);
    expect(await sell('9')).toBe('55.29');
    expect(await onHand()).toEqual([['0', '0.00']]);
  });

  it('two tax rates and a credit note', async () => {
    const book = await tradingBook(server);
    const { business } = book;
    await business.put('tax-codes', 'S', { name: 'Standard', rates: [{ percent: '20' }] });
    await business.put('tax-codes', 'R', { name: 'Reduced', rates: [{ percent: '5.5' }] });
    const lines = [lineOf('19.99', { quantity: '3', taxCodes: ['S'] }), lineOf('10.05', { taxCodes: ['R'] })];
    expect(await postedBy(server, book, () => issue(book, '2025-02-01', lines))).toEqual([
      { Receivables: '82.56', Sales: '-70.02', 'Output Tax': '-12.54' },
    ]);
    const document = 'I-2025-0000000001';
    const credit = (quantity) =>
      postedBy(server, book, () =>
        business.create('credit-notes', {
          document,
          date: '2025-03-01',
          credits: [{ line: 0, quantity }],
          approve: true,
        }),
      );
    expect(await credit('1')).toEqual([{ Returns: '19.99', 'Output Tax': '4.00', Receivables: '-23.99' }]);
    expect((await business.get('invoices', document, latest)).open).toBe('58.57');
    expect(await credit('2')).toEqual([{ Returns: '39.98', 'Output Tax': '7.99', Receivables: '-47.97' }]);
    await expect(credit('1')).rejects.toMatchObject(refusedAs('exceeds_uncredited'));
    expect(
      (await business.tax({ ...latest, period: '2025', interval: 'month' })).rows.map(
        ({ period, code, base, tax }) => [period, code, base, tax],
      ),
    ).toEqual([
      ['2025-02', 'R', '10.05', '0.55'],
      ['2025-02', 'S', '59.97', '11.99'],
      ['2025-03', 'S', '-59.97', '-11.99'],
    ]);
  });

  it('a foreign invoice', async () => {
    const book = await tradingBook(server);
    const invoice = () => issue(book, '2025-02-01', [lineOf('1000')], { currency: 'EUR' });
    await expect(invoice()).rejects.toMatchObject(refusedAs('missing_rate'));
    await book.request('POST', '/prices', {
      date: '2025-01-31',
      commodity: 'EUR',
      price: { quantity: '1.10', commodity: 'USD' },
    });
    expect(await postedBy(server, book, invoice)).toEqual([{ Receivables: '1100.00', Sales: '-1100.00' }]);
    const pay = (amount, rate) =>
      postedBy(server, book, () =>
        book.business.act('invoices', 'I-2025-0000000001', 'pay', { amount, rate }),
      );
    expect(await pay('400', '1.12')).toEqual([
      { Bank: '448.00', Receivables: '-440.00', 'Realised Exchange Differences': '-8.00' },
    ]);
    expect(await pay('600', '1.07')).toEqual([
      { Bank: '642.00', 'Realised Exchange Differences': '18.00', Receivables: '-660.00' },
    ]);
  });

  it('aging, one payment over several invoices, and an overpayment', async () => {
    const book = await tradingBook(server);
    const { business } = book;
    for (const [date, amount] of [
      ['2025-01-15', '300'],
      ['2025-03-01', '500'],
      ['2025-03-20', '200'],
    ])
      await issue(book, date, [lineOf(amount)], { terms: 'net-30' });
    const aged = async (date) => (await business.aging({ ...latest, date, documents: true })).parties;
    const before = await aged('2025-04-10');
    expect(before).toMatchObject([
      {
        name: 'Harbour Cafe',
        buckets: { current: '200.00', '1-30': '500.00', '31-60': '300.00' },
        balance: '1000.00',
      },
    ]);
    expect(before[0].documents.map(({ daysLate }) => daysLate)).toEqual([55, 10, -9]);
    await business.create('payments', { party: 'cafe', date: '2025-04-11', amount: '600' });
    expect(
      (await business.list('invoices', { ...latest, order: 'ascending' })).records.map(({ open }) => open),
    ).toEqual(['0.00', '200.00', '200.00']);
    await business.create('payments', { party: 'cafe', date: '2025-04-12', amount: '450' });
    expect(await balancesOf(book, { begin: '2025-04-12' })).toEqual({
      Bank: '450.00',
      Receivables: '-400.00',
      'Customer Credits': '-50.00',
    });
    expect(await aged('2025-04-10')).toEqual(before);
    expect(await aged('2025-04-12')).toMatchObject([{ open: '0.00', credits: '50.00', balance: '-50.00' }]);
    const [statement] = (
      await business.statement('customers', 'cafe', { ...latest, from: '2025-03-10', to: '2025-04-30' })
    ).statements;
    expect(statement).toMatchObject({ opening: '800.00', closing: '-50.00' });
    expect(statement.rows.map(({ kind, amount }) => [kind, amount])).toEqual([
      ['invoice', '200.00'],
      ['payment', '-600.00'],
      ['payment', '-450.00'],
    ]);
  });
});
