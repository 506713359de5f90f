/** Random dated facts about two items, entered in date order and in another order. More seeds: STOCK_HISTORIES. */
import { addDays } from '@counterfoil/calendar';
import { refusalOf } from '../../../../test/support/book-in-memory';
import { dollars, givenCompany, stockReconciliation } from '../../../../test/support/given-company';
import { randomFrom } from '../../../../test/support/random';
import { stockOnHand } from './stock-reports';

const seeds = Array.from({ length: Number(process.env.STOCK_HISTORIES ?? 6) }, (_, index) => index + 1);
const days = Array.from({ length: 40 }, (_, day) => addDays('2025-01-01', day));
// No freight or credit takes a unit's cost outside these.
const [cheapest, dearest] = [9, 36];

/**
 * `request(ids)` gives the path and body. A fact comes `after` those that it names, and after all earlier facts of its
 * `chain`, which is the document that it acts on.
 */
function factOn(date, random, facts, method) {
  const { below, pick, chance } = random;
  const [item, price] = [pick(['mug', 'mug', 'jug']), `${10 + below(20)}.${below(10)}${below(10)}`];
  const [few, many] = [String(1 + below(6)), String(4 + below(9))];
  const some = (...kinds) => pick(facts.filter(({ kind }) => kinds.includes(kind)));
  const make = (kind, path, body, more = {}) => ({ kind, request: () => [path, { date, ...body }], ...more });
  const trade = (party, lines) => ({ party, lines, method, approve: true });
  const on = (target, kind, request, chain = target?.chain ?? target) =>
    target && { kind, chain, after: target, request: (ids) => request(ids.get(target)) };
  const act = (target, list, action, body = {}) =>
    on(target, action, (id) => [`${list}/${id}/${action}`, { date, ...body }]);
  const credit = (target, own) =>
    on(target, 'credit', (document) => [
      'credit-notes',
      { date, document, credits: [{ line: 0, ...own }], approve: true },
    ]);
  const buy = () => make('bill', 'bills', trade('mill', [{ item, quantity: many, price }]));
  const sell = () => make('sale', 'invoices', trade('cafe', [{ item, quantity: few, price: '60' }]));
  const order = some('order');
  const fromOrder = (kind, action, line, more = {}) =>
    on(
      order,
      kind,
      (id) => [`orders/${id}/${action}`, { date, lines: [{ line: 0, ...line }], ...more }],
      null,
    );
  const move = (type, line) => make(type, 'stock-documents', { type, lines: [{ item, ...line }] });
  return pick([
    ...[buy, buy, sell, sell, sell, sell],
    () => move('receipt', { quantity: many, unitCost: price }),
    () => move('issue', { quantity: few }),
    () => move('count', { quantity: String(below(12)), unitCost: price }),
    () =>
      make('order', 'orders', {
        party: 'mill',
        title: 'More stock',
        approve: true,
        lines: [{ item, quantity: '99', unitCost: price }],
      }),
    ...Array(2).fill(() => fromOrder('receive', 'receive', { quantity: many })),
    ...Array(2).fill(() => fromOrder('order-bill', 'bill', { quantity: many, price }, { approve: true })),
    () => act(some('sale'), 'invoices', 'pay', { amount: '30' }),
    () => act(some('sale'), 'invoices', 'void'),
    () => act(some('bill', 'freight', 'order-bill'), 'bills', 'void'),
    () => act(some('receipt', 'issue', 'count'), 'stock-documents', 'void'),
    () => act(some('credit'), 'credit-notes', 'void'),
    () => credit(some('sale'), { quantity: '1', returned: true }),
    () => credit(some('bill'), { quantity: few, returned: true }),
    () => credit(some('bill', 'freight'), { amount: '0.50' }),
    () => {
      const spreadBy = chance(0.5) ? 'value' : 'quantity';
      const lines = (addsToCostOf) => [{ description: 'Freight', price: '5.00', addsToCostOf, spreadBy }];
      return on(some('bill', 'receipt'), 'freight', (id) => ['bills', { date, ...trade('mill', lines(id)) }]);
    },
  ])();
}

function newBook() {
  const book = givenCompany();
  book.send('items/jug', { name: 'Jug', kind: 'product' });
  const ids = new Map();
  const enter = (fact) =>
    refusalOf(() => {
      const { id } = book.send(...fact.request(ids));
      ids.set(fact, id);
      if (fact.kind === 'order') book.send(`orders/${id}/mark`, { status: 'ordered' });
      if (fact.kind === 'count') book.send(`stock-documents/${id}/accept`);
    }) === 'accepted';
  return { book, enter };
}

/** Enters the facts in a random order, putting off what is refused. Gives up if what is left stays refused. */
function shuffledBook(facts, { below }) {
  const { book, enter } = newBook();
  const left = facts
    .map((fact) => [below(1000), fact])
    .sort(([a], [b]) => a - b)
    .map(([, fact]) => fact);
  const waitsFor = (fact, other) =>
    other === fact.after ||
    (fact.chain && other.chain === fact.chain && facts.indexOf(other) < facts.indexOf(fact));
  while (left.length > 0) {
    const index = left.findIndex((fact) => !left.some((other) => waitsFor(fact, other)) && enter(fact));
    if (index < 0) return undefined;
    left.splice(index, 1);
  }
  return book;
}

async function figuresOn(book, date) {
  const balances = book.balances({ to: date });
  const { items } = await stockOnHand(book.records, dollars, date);
  const gaps = await stockReconciliation(book.records, dollars, date, [], () => balances.Inventory ?? '0');
  return {
    date,
    balances,
    gaps,
    items: items.map(({ quantity, value }) => [Number(quantity), Number(value)]),
  };
}

it.each(seeds)('stock keeps its bounds, and the same balances in any order: seed %i', async (seed) => {
  const random = randomFrom(104_729 * seed);
  const { book, enter } = newBook();
  const facts = [];
  for (const date of days)
    for (let tries = 0; tries < 5; tries++) {
      const fact = factOn(date, random, facts, seed % 2 ? 'accrual' : 'cash');
      if (fact && enter(fact) && facts.push(fact)) break;
    }
  let shuffled;
  for (let tries = 0; tries < 30 && !shuffled; tries++) shuffled = shuffledBook(facts, random);
  expect(facts.length).toBeGreaterThan(25);
  for (const date of days) {
    const figures = await figuresOn(book, date);
    expect(figures.gaps.unexplained).toBe('0.00');
    for (const [quantity, value] of figures.items) {
      expect(value).toBeGreaterThanOrEqual(quantity * cheapest);
      expect(value).toBeLessThanOrEqual(quantity * dearest);
    }
    expect(await figuresOn(shuffled, date)).toEqual(figures);
  }
});

it.each(seeds)(
  'purchases and sales entered backwards cost what a running average gives: seed %i',
  async (seed) => {
    const { below } = randomFrom(seed);
    const book = givenCompany();
    const [purchases, sales, expected] = [[], [], []];
    let [quantity, cents, sold] = [0, 0, 0];
    for (const date of days.slice(0, 14)) {
      if (quantity > 0 && below(2) === 0) {
        const out = 1 + below(quantity);
        const cost = Math.round((cents * out) / quantity);
        [quantity, cents, sold] = [quantity - out, cents - cost, sold + cost];
        sales.unshift(() => book.invoice([{ item: 'mug', quantity: String(out) }], { date }));
      } else {
        const [bought, price] = [1 + below(9), 100 + below(3000)];
        [quantity, cents] = [quantity + bought, cents + bought * price];
        purchases.unshift(() =>
          book.bill([{ item: 'mug', quantity: String(bought), price: (price / 100).toFixed(2) }], { date }),
        );
      }
      expected.push([date, cents, sold]);
    }
    for (const enter of [...purchases, ...sales]) enter();
    const centsOn = (date, account) => Math.round(100 * Number(book.balances({ to: date })[account] ?? 0));
    expect(expected.map(([date]) => [date, centsOn(date, 'Inventory'), centsOn(date, 'Goods Sold')])).toEqual(
      expected,
    );
  },
);
