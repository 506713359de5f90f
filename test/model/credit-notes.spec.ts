/** Credit notes that are tied to a document: their value, and their place among its payments. */
import { randomFrom } from '../support/random';
import { company, day } from './small-company';

const dollars = { currency: 'USD', rate: '0.3333333' };

it.each([
  [10, 15, 20],
  [20, 15, 10],
  [15, 20, 10],
])('gives what rounding leaves to the last by date, of those entered for %i, %i and %i', (...days) => {
  const { issue, credit, on } = company();
  const invoice = issue('invoices', 1, [{ price: '3' }], dollars);
  for (const own of days) credit(invoice, own, { line: 0, amount: '1' });
  expect([10, 15, 20].map((own) => on(own).Returns)).toEqual(['0.33', '0.66', '1.00']);
  expect(on(20)).toEqual({ Sales: '-1.00', Returns: '1.00' });
});

it("converts a note's total once, whichever line it credits", () => {
  const { issue, credit, on } = company();
  // The first line has the cent that rounding left, and is worth 0.34.
  credit(issue('invoices', 1, Array(3).fill({ price: '1' }), dollars), 2, { line: 0 });
  expect(on(2)).toEqual({ Sales: '-1.00', Returns: '0.33', Receivables: '0.67' });
});

it("rounds a part payment once, so that the document's own rate gives no difference", () => {
  const { issue, post, on } = company();
  const terms = { currency: 'USD', rate: '0.5' };
  const invoice = issue('invoices', 1, Array(4).fill({ price: '10' }), terms);
  // Each line's share of 0.25 is worth 0.125.
  post(`invoices/${invoice}/pay`, 2, { amount: '1', rate: terms.rate });
  expect(on(2)).toEqual({ Sales: '-20.00', Bank: '0.50', Receivables: '19.50' });
});

it('realises the cent by which a payment and the credit of the rest both rounded up', () => {
  const { issue, post, credit, on } = company();
  const rate = '0.335';
  const invoice = issue('invoices', 1, [{ price: '2' }], { currency: 'USD', rate });
  post(`invoices/${invoice}/pay`, 2, { amount: '1', rate });
  credit(invoice, 3, { line: 0, amount: '1' });
  expect(on(3)).toEqual({
    Sales: '-0.67',
    Returns: '0.34',
    Bank: '0.34',
    'Realised Exchange Differences': '-0.01',
  });
});

it('sets off what was paid for a credited line, also if that payment is entered behind the note', () => {
  const { book, issue, post, credit, on } = company('cash');
  const invoice = issue('invoices', 1, [{ price: '100' }, { price: '100' }]);
  const note = credit(invoice, 10, { line: 1 });
  post(`invoices/${invoice}/pay`, 5, { amount: '60' });
  // Half of the payment was for the second line. On the 10th that is returned, and pays for the first.
  expect([on(9), on(10)]).toEqual([
    { Bank: '60.00', Sales: '-60.00' },
    { Bank: '60.00', Sales: '-90.00', Returns: '30.00' },
  ]);
  expect(book.get(note)).toMatchObject({
    amount: '30.00',
    unapplied: '0.00',
    allocations: [{ amount: '30.00' }],
  });
  post(`credit-notes/${note}/void`, 11);
  expect(on(11)).toEqual({ Bank: '60.00', Sales: '-60.00' });
});

it.each(Array.from({ length: Number(process.env.HISTORIES ?? 8) }, (_, index) => 1 + index))(
  'leaves the same balances on every day when payments and credits change places: seed %i',
  (seed) => {
    const { below, pick, chance } = randomFrom(seed);
    const [method, list] = [seed % 2 ? 'accrual' : 'cash', pick(['invoices', 'bills'])];
    const rate = () => `0.${3000001 + below(6000000)}`;
    const terms = { currency: 'USD', rate: rate() };
    const lines = Array.from({ length: 2 + below(2) }, () => ({
      price: `${50 + below(9)}.${10 + below(90)}`,
      taxCodes: pick([[], ['V'], ['S'], ['H'], ['S', 'W']]),
      unit: pick([undefined, 'NOR']),
    }));
    const facts = [
      { amount: `${9 + below(9)}.37`, rate: rate() },
      { amount: `${9 + below(9)}.11`, rate: rate(), discount: chance(0.3) ? '1' : undefined },
      { line: 0 },
      { line: 1, amount: `${1 + below(4)}.23` },
      { line: 1, amount: `${1 + below(4)}.57` },
    ].map((body, index) => ({ body, on: 2 + 5 * below(5) + index, turn: below(1000) }));
    const balancesBy = (key) => {
      const { issue, post, credit, on } = company(method);
      const id = issue(list, 1, lines, terms);
      for (const { body, on: date } of facts.toSorted((a, b) => a[key] - b[key]))
        if ('line' in body) credit(id, date, body);
        else post(`${list}/${id}/pay`, date, body);
      post(`${list}/${id}/pay`, 28, { rate: terms.rate });
      return Object.fromEntries([...facts.map((fact) => fact.on), 28].map((own) => [day(own), on(own)]));
    };
    const inDateOrder = balancesBy('on');
    expect(balancesBy('turn')).toEqual(inDateOrder);
    expect(Object.keys(inDateOrder[day(28)]).join()).not.toMatch(
      /Receivables|Payables|Credits|Advances|Not Yet Due/,
    );
  },
);
