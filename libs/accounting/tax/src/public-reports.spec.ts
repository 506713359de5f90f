/** Faults that were reported of other accounting systems, with the figures worked out from the rule. */
import { date, givenCompany, line } from '../../../../test/support/given-company';

let book;
const code = (id, more) => book.send(`tax-codes/${id}`, { name: id, ...more });
const byCode = ({ lines }, wanted) =>
  lines
    .flatMap(({ taxes }) => taxes)
    .reduce((cents, { code, amount }) => cents + (code === wanted ? Math.round(100 * amount) : 0), 0);

beforeEach(() => {
  book = givenCompany();
});

it('splits a price with two equal taxes evenly, however many lines it has (frappe/erpnext#10217)', () => {
  for (const id of ['C', 'D']) code(id, { rates: [{ percent: '14' }] });
  const lines = (count) => Array.from({ length: count }, () => line('24900', { taxCodes: ['C', 'D'] }));
  // 24,900 / 1.28 = 19,453.125
  expect(book.invoice(lines(1), { pricesIncludeTax: true })).toMatchObject({
    net: '19453.13',
    gross: '24900.00',
  });
  // 199,200 / 1.28 = 155,625, of which 14% is 21,787.50
  const invoice = book.invoice(lines(8), { pricesIncludeTax: true });
  expect([invoice.net, byCode(invoice, 'C'), byCode(invoice, 'D')]).toEqual(['155625.00', 2178750, 2178750]);
});

it('lets the seller bear a levy that is included in a price of nothing (odoo/odoo#85747)', () => {
  code('L', { rates: [{ perUnit: '5' }] });
  book
    .when(() => book.invoice([line('100'), line('0', { taxCodes: ['L'] })], { pricesIncludeTax: true }))
    .thenPosts({ Receivables: '100.00', Sales: '-95.00', 'Output Tax': '-5.00' });
});

it.each(['tied to the invoice', 'of its own'])(
  "takes a credit %s off its own product's tax that is due on payment (odoo/odoo#248564)",
  (kind) => {
    code('A', { rates: [{ percent: '15' }], point: 'payment' });
    code('B', { rates: [{ percent: '10' }], point: 'payment' });
    const lines = ['A', 'B'].map((id) => line('100', { taxCodes: [id] }));
    const { id } = book.invoice(lines);
    const isTied = kind !== 'of its own';
    const body = isTied ? { document: id, credits: [{ line: 0 }] } : { party: 'cafe', lines: [lines[0]] };
    const note = book.send('credit-notes', { date, approve: true, ...body });
    if (!isTied) book.send(`credit-notes/${note.id}/apply`, { date });
    expect(book.balances()).toEqual({
      Receivables: '110.00',
      Sales: '-200.00',
      Returns: '100.00',
      'Output Tax Not Yet Due': '-10.00',
    });
    book.send(`invoices/${id}/pay`, { date });
    expect(book.balances()['Output Tax']).toBe('-10.00');
  },
);

it("gives back the tax of a paid bill when the vendor's credit is refunded (odoo/odoo#35276)", () => {
  code('P', { rates: [{ percent: '16' }], point: 'payment' });
  const { id } = book.bill([line('100', { taxCodes: ['P'] })]);
  book.send(`bills/${id}/pay`, { date });
  const note = book.send('credit-notes', { document: id, date, approve: true });
  expect(book.balances()['Input Tax']).toBe('16.00');
  book.send(`credit-notes/${note.id}/refund`, { date });
  expect(book.balances()).toEqual({});
});

it('withholds from the net, and not from the net with its tax (frappe/erpnext#47459)', () => {
  code('V', { rates: [{ percent: '7.5' }] });
  code('W', { rates: [{ percent: '-2' }] });
  expect(book.invoice([line('100000', { taxCodes: ['V', 'W'] })])).toMatchObject({
    tax: '7500.00',
    withheld: '2000.00',
    open: '105500.00',
  });
});
