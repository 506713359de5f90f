/**
 * Random histories of a company, held against a plain model on every day, in date order and in another.
 * `npm run test:books` runs many more, and `SEED` says which is the first.
 */
import { faultIn, shrunk } from './checks';
import { historyOf } from './histories';

const first = Number(process.env.SEED ?? 1);
/** Twelve in a row have each of the book's three currencies under both methods. */
const seeds = Array.from({ length: Number(process.env.HISTORIES ?? 12) }, (_, index) => first + index);
const tally = { reordered: 0 };

it.each(seeds)(
  'the books are those of the model on every day, in either order: seed %i',
  async (seed) => {
    const history = historyOf(seed);
    const fault = await faultIn(history, tally);
    if (fault) throw new Error(await shrunk(history, fault));
  },
  300_000,
);

it('has entered most of the histories in another order', () => {
  expect(tally.reordered).toBeGreaterThanOrEqual(Math.floor(seeds.length * 0.7));
});

it('makes every kind of request within the first twelve seeds', () => {
  const facts = Array.from({ length: 12 }, (_, index) => historyOf(1 + index).facts).flat();
  const made = new Set(
    facts.map(({ path }) => path.replace(/^bills\/#/, 'invoices/#').replace(/#\d+\//, '')),
  );
  const actions = {
    invoices: ['pay', 'write-off', 'progress', 'void'],
    payments: ['apply', 'unapply', 'refund', 'void'],
    'credit-notes': ['apply', 'refund', 'void'],
    orders: ['receive', 'return-goods', 'bill'],
    receipts: ['void'],
    entries: ['reversal'],
    'stock-documents': ['void'],
  };
  const wanted = [
    ...Object.entries(actions).flatMap(([list, own]) => [list, ...own.map((action) => `${list}/${action}`)]),
    ...['bills', 'estimates', 'opening-items', 'revaluations', 'tax-returns', 'locks', 'closes'],
  ];
  expect(wanted.filter((path) => !made.has(path))).toEqual([]);
});
