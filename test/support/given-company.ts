/** Given a small company, when a request is sent to it, then it posts these amounts or is refused. */
import { stockReconciliation } from '@counterfoil/orders';
import { Minor } from '@counterfoil/records';
import { BookInMemory, refusalOf } from './book-in-memory';

export const date = '2025-03-01';
export const dollars = new Minor('USD');
export const line = (price, more = {}) => ({ price, ...more });

class Company extends BookInMemory {
  /** An approved invoice to the cafe. */
  invoice(lines, more = {}) {
    return this.send('invoices', { party: 'cafe', date, lines, approve: true, ...more });
  }

  /** An approved bill from the mill. */
  bill(lines, more = {}) {
    return this.send('bills', { party: 'mill', date, lines, approve: true, ...more });
  }

  /** `request` is a function, or a path as `send` takes it, whose body is dated `date` unless it says otherwise. */
  when(request, body = {}) {
    const act = typeof request === 'function' ? request : () => this.send(request, { date, ...body });
    return {
      thenPosts: (amounts) => expect(this.posts(act)).toEqual(amounts),
      thenRefused: (code) => expect(refusalOf(act)).toBe(code),
    };
  }

  stockReconciliation() {
    return stockReconciliation(this.records, dollars, undefined, [], () => this.balances().Inventory ?? '0');
  }
}

/** A strict accrual book in dollars, with a customer, a vendor, a product, a service and a tax code. */
export function givenCompany() {
  const book = new Company();
  book.send('customers/cafe', { name: 'Harbour Cafe' });
  book.send('vendors/mill', { name: 'Valley Mill' });
  book.send('items/mug', { name: 'Mug', kind: 'product', price: '10', sku: 'MUG-1', wholeUnits: true });
  book.send('items/hour', { name: 'Hour', kind: 'service', price: '80' });
  book.send('tax-codes/S', {
    name: 'Standard',
    rates: [{ percent: '20' }, { from: '2025-07-01', percent: '25' }],
  });
  return book;
}

// For the stock's specs, whose library `orders` builds on.
export { stockReconciliation } from '@counterfoil/orders';
