/** A book for small cases, whose days are those of one March. */
import { stockOnHand } from '@counterfoil/stock';
import { Minor } from '@counterfoil/records';
import { EnteredBook } from './entering';

export const day = (count) => `2025-03-${String(count).padStart(2, '0')}`;

export function company(method = 'accrual') {
  const book = new EnteredBook({ currency: 'EUR', method });
  book.request('tax-codes/V', { name: 'V', rates: [{ percent: '20' }], point: 'payment' });
  book.request('tax-codes/H', { name: 'H', rates: [{ percent: '20' }], recoverable: '0.5' });
  return {
    book,
    issue: (list, on, lines, more?) =>
      book.request(list, { party: 'a', date: day(on), approve: true, lines, ...more }),
    post: (path, on, body?) => book.request(path, { date: day(on), ...body }),
    credit: (document, on, credit) =>
      book.request('credit-notes', { document, date: day(on), credits: [credit], approve: true }),
    on: (count) => book.balances({ to: day(count) }),
    values: async (count) => {
      const { items } = await stockOnHand(book.records, new Minor('EUR'), day(count));
      return Object.fromEntries(items.map(({ item, value }) => [item, value]));
    },
    stock: async (count) => (await stockOnHand(book.records, new Minor('EUR'), day(count))).value,
  };
}
