import { date, givenCompany, line } from '../../../../test/support/given-company';

let book;
const coded = (price, taxCodes, more = {}) => line(price, { taxCodes, ...more });
const taxesOf = ({ lines }) => lines.map(({ taxes }) => taxes.map(({ code, amount }) => `${code} ${amount}`));
const credit = (document, credits?) => book.send('credit-notes', { document, credits, date, approve: true });

beforeEach(() => {
  book = givenCompany();
  for (const [id, code] of Object.entries({
    A: { rates: [{ percent: '10' }] },
    C: { rates: [{ percent: '5' }], compound: true },
    L: { rates: [{ perUnit: '2' }] },
    W: { rates: [{ percent: '15' }], treatment: 'withholding' },
    P: { rates: [{ percent: '20' }], point: 'payment' },
  }))
    book.send(`tax-codes/${id}`, { name: id, ...code });
});

describe('tax on tax and by the unit', () => {
  it.each([
    ['in either order of the codes', coded('100', ['C', 'A']), false, '100.00', ['A 10.00', 'C 5.50']],
    ['out of a price with tax', coded('115.50', ['A', 'C']), true, '100.00', ['A 10.00', 'C 5.50']],
    ['on a levy', coded('10', ['L', 'C'], { quantity: '5' }), false, '50.00', ['L 10.00', 'C 3.00']],
    [
      'on a levy in the price',
      coded('12.60', ['L', 'C'], { quantity: '5' }),
      true,
      '50.00',
      ['L 10.00', 'C 3.00'],
    ],
    [
      'beside a levy in the price',
      coded('13', ['L', 'A'], { quantity: '5' }),
      true,
      '50.00',
      ['L 10.00', 'A 5.00'],
    ],
    ['never on what is withheld', coded('100', ['W', 'C']), false, '100.00', ['W -15.00', 'C 5.00']],
    [
      'with withholding on the net of a price with tax',
      coded('110', ['A', 'W']),
      true,
      '100.00',
      ['A 10.00', 'W -15.00'],
    ],
  ])('is worked out %s', (_, given, pricesIncludeTax, net, taxes) => {
    const invoice = book.invoice([given], { pricesIncludeTax });
    expect([invoice.net, taxesOf(invoice)]).toEqual([net, [taxes]]);
  });

  it("converts a levy into the document's currency", () => {
    const { tax } = book.invoice([coded('10', ['L'], { quantity: '5' })], { currency: 'EUR', rate: '1.25' });
    expect([tax, book.balances()['Output Tax']]).toEqual(['8.00', '-10.00']);
  });

  it('credits a levy with the units, and not with a lower price', () => {
    const { id } = book.invoice([coded('10', ['L', 'C'], { quantity: '5' })]);
    expect(taxesOf(credit(id, [{ line: 0, amount: '20' }]))).toEqual([['L 0.00', 'C 1.00']]);
    expect(taxesOf(credit(id, [{ line: 0, quantity: '2' }]))).toEqual([['L 4.00', 'C 1.20']]);
    credit(id);
    expect(book.balances()).toEqual({ Sales: '-50.00', Returns: '50.00' });
  });
});

describe('withholding', () => {
  it('on a bill is owed to the state instead of the vendor', () => {
    book
      .when(() => book.bill([coded('800', ['S', 'W'])]))
      .thenPosts({
        General: '800.00',
        'Input Tax': '160.00',
        'Tax Withheld from Vendors': '-120.00',
        Payables: '-840.00',
      });
  });

  it('goes with a debt that is written off, as nobody will pay it in', () => {
    const { id } = book.invoice([coded('800', ['S', 'W'])]);
    book
      .when(`invoices/${id}/write-off`)
      .thenPosts({ 'Bad Debts': '960.00', 'Tax Withheld by Customers': '-120.00', Receivables: '-840.00' });
  });

  it('can arise with each payment', () => {
    book.send('tax-codes/W', { point: 'payment' });
    const { id } = book.invoice([coded('800', ['W'])]);
    expect(book.balances()['Tax Withheld by Customers']).toBeUndefined();
    book.send(`invoices/${id}/pay`, { date, amount: '170' });
    expect(book.balances()['Tax Withheld by Customers']).toBe('30.00');
  });
});

describe('stated tax', () => {
  it.each([
    ['the document', [coded('10.02', ['S'])], { tax: '2.01' }],
    ['a code', [coded('10.02', ['S'])], { taxes: [{ taxCode: 'S', amount: '2.01' }] }],
    ['a line', [coded('10.02', ['S'], { tax: '2.01' })], {}],
    ['a price with tax', [coded('12.03', ['S'])], { tax: '2.01', pricesIncludeTax: true }],
  ])('of %s lasts from the draft to approval', (_, lines, more) => {
    const { id } = book.bill(lines, { ...more, approve: false });
    book.send(`bills/${id}/submit`, { date });
    book.when(`bills/${id}/approve`).thenPosts({ General: '10.02', 'Input Tax': '2.01', Payables: '-12.03' });
  });

  it.each([
    ['is far from its rate', [coded('10.02', ['S'])], { tax: '20.10' }],
    ['has no code', [line('10.02')], { tax: '2.01' }],
    ['could belong to either of two codes', [coded('10', ['S']), coded('10', ['A'])], { tax: '3.01' }],
    ['differs from what the lines state', [coded('10.02', ['S'], { tax: '2.01' })], { tax: '2.02' }],
  ])('is refused if it %s', (_, lines, more) =>
    book.when(() => book.bill(lines, more)).thenRefused('totals_mismatch'),
  );

  it('is taken by force, whatever its rate gives', () => {
    expect(book.bill([coded('100', ['S'])], { tax: '17', force: true }).gross).toBe('117.00');
  });
});

describe("a vendor's date", () => {
  const approved = (list, body) => {
    const { id } = book.send(list, { party: 'mill', lines: [coded('100', ['S'])], ...body });
    book.send(`${list}/${id}/submit`, { date: '2025-07-08' });
    return book.send(`${list}/${id}/approve`, { date: '2025-07-08' });
  };

  it("fixes the tax of a vendor's credit too", () => {
    const note = approved('credit-notes', { side: 'purchase', date: '2025-06-20' });
    expect([note.date, note.tax, book.entries[0].date]).toEqual(['2025-06-20', '20.00', '2025-07-08']);
  });

  it('is the day of approval, if the bill was given none', () => {
    expect(approved('bills', {})).toMatchObject({ date: '2025-07-08', tax: '25.00' });
  });

  it('does not let a bill be paid before it was posted', () => {
    const { id } = approved('bills', { date: '2025-06-20' });
    book.when(`bills/${id}/pay`, { date: '2025-07-01' }).thenRefused('date_too_early');
  });
});

describe('tax that is due on payment', () => {
  const due = () => [book.balances()['Output Tax'], book.balances()['Input Tax']];

  it('is taken back by a credit note of its own only as that is refunded', () => {
    const { id } = book.send('credit-notes', {
      party: 'cafe',
      date,
      lines: [coded('100', ['P'])],
      approve: true,
    });
    expect(due()).toEqual([undefined, undefined]);
    book.send(`credit-notes/${id}/refund`, { date, amount: '30' });
    expect(due()).toEqual(['5.00', undefined]);
    book.send(`credit-notes/${id}/void`, { date });
    expect(book.balances()).toEqual({});
  });

  it('is not due for an invoice and a credit that are set off', () => {
    book.invoice([coded('100', ['P'])]);
    const { id } = book.send('credit-notes', {
      party: 'cafe',
      date,
      lines: [coded('50', ['P'])],
      approve: true,
    });
    book.send(`credit-notes/${id}/apply`, { date });
    expect([...due(), book.balances()['Output Tax Not Yet Due']]).toEqual([undefined, undefined, '-10.00']);
  });

  it.each(['accrual', 'cash'])('stays due on a paid %s invoice until its credit is refunded', (method) => {
    const { id } = book.invoice([coded('100', ['P'])], { method });
    book.send(`invoices/${id}/pay`, { date });
    const note = credit(id);
    expect(due()).toEqual(['-20.00', undefined]);
    book.send(`credit-notes/${note.id}/refund`, { date });
    expect([...due(), book.balances()['Output Tax Not Yet Due']]).toEqual([undefined, undefined, undefined]);
  });

  it('is all tax under the cash method', () => {
    book.command({ type: 'OpenBook', settings: { method: 'cash' } });
    const { id } = book.invoice([coded('100', ['S']), coded('100', ['A'])]);
    const note = book.send('credit-notes', {
      party: 'cafe',
      date,
      lines: [coded('50', ['S'])],
      approve: true,
    });
    expect(due()).toEqual([undefined, undefined]);
    book.send(`credit-notes/${note.id}/apply`, { date });
    expect(due()).toEqual([undefined, undefined]);
    book.send(`invoices/${id}/pay`, { date });
    credit(id, [{ line: 1 }]);
    expect(due()).toEqual(['-20.00', undefined]);
  });

  it('waits under reverse charge too', () => {
    book.send('tax-codes/P', { treatment: 'reverse-charge' });
    const { id } = book.bill([coded('100', ['P'])]);
    expect(due()).toEqual([undefined, undefined]);
    book.send(`bills/${id}/pay`, { date, amount: '25' });
    expect(due()).toEqual(['-5.00', '5.00']);
  });
});
