import type { IsoDate } from '@counterfoil/calendar';
import type { RecordAction } from '@counterfoil/ledger';
import { add, isNegative, multiply, negate, subtract, type Quantity } from '@counterfoil/money';
import { contractIndexEntries } from '@counterfoil/open-items';
import {
  datedSort,
  exceeds,
  Minor,
  reviewActions,
  sum,
  type Document,
  type DocumentKind,
  type UnitOfWork,
} from '@counterfoil/records';

export const lineStatuses = ['not-ordered', 'ordered', 'in-transit', 'received', 'canceled'] as const;
export type LineStatus = (typeof lineStatuses)[number];

export interface OrderLineInput {
  item: string;
  description?: string;
  quantity: Quantity;
  unitCost: Quantity;
  unit?: string;
  warehouse?: string;
}

export interface OrderLine extends OrderLineInput {
  description: string;
  amount: Quantity;
  /** From the order's approval on. */
  status?: LineStatus;
  received: Quantity;
  billed: Quantity;
  billedAmount: Quantity;
  /** The billed amount with its unrecoverable tax, in the book's currency. */
  billedCost: Quantity;
  /** What it has put into stock, in the book's currency. */
  stockValue: Quantity;
}

export interface OrderStep {
  date: IsoDate;
  action: RecordAction<'order'>;
  receivedNotBilled: Quantity;
  billedNotReceived: Quantity;
}

export interface Order extends Document {
  title: string;
  party: string;
  partyName: string;
  contract?: string;
  currency: string;
  /** Both only if the order is in a foreign currency. Goods that are not yet billed are valued at the rate. */
  bookCurrency?: string;
  rate?: Quantity;
  lines: OrderLine[];
  ordered: Quantity;
  received: Quantity;
  bills: string[];
  movements: string[];
  history: OrderStep[];
}

export const orders: DocumentKind<Order, 'order'> = {
  name: 'order',
  path: 'orders',
  actions: {
    ...reviewActions,
    mark: ['approved'],
    receive: ['approved'],
    'return-goods': ['approved'],
    bill: ['approved'],
    fulfil: ['approved'],
    void: ['approved'],
  },
  columns: ({ id, date, state, party, contract, partyName, title }) => ({
    sort: datedSort(date, id),
    date,
    state,
    party,
    parent: contract,
    text: [partyName, title],
  }),
  indexEntries: (order) => contractIndexEntries('order', order),
};

export const bookMinorOf = ({ currency, bookCurrency = currency }: Order): Minor => new Minor(bookCurrency);

/**
 * Received goods are valued at their billed cost as far as they are billed, and beyond that at the order's
 * price.
 */
export function stockValueOf({ received, billed, billedCost, unitCost }: OrderLine, order: Order): Quantity {
  const minor = bookMinorOf(order);
  if (exceeds(billed, received)) return minor.share(billedCost, received, billed);
  return add(billedCost, minor.times(subtract(received, billed), multiply(unitCost, order.rate ?? '1')));
}

/** With a date, the action changed what is received or billed. */
export function saveOrder(
  work: UnitOfWork,
  order: Order,
  action: RecordAction<'order'>,
  date?: IsoDate,
): void {
  const { lines, history } = order;
  const minor = new Minor(order.currency);
  order.ordered = minor.sum(lines.map(({ status, amount }) => (status === 'canceled' ? undefined : amount)));
  order.received = minor.sum(lines.map(({ received, unitCost }) => minor.times(received, unitCost)));
  if (date !== undefined) {
    const gaps = lines.map(({ stockValue, billedCost }) => subtract(stockValue, billedCost));
    const change = (field: keyof OrderStep, own: Quantity[]): Quantity =>
      subtract(bookMinorOf(order).sum(own), sum(history.map((step) => step[field])));
    history.push({
      date,
      action,
      receivedNotBilled: change(
        'receivedNotBilled',
        gaps.filter((gap) => !isNegative(gap)),
      ),
      billedNotReceived: change('billedNotReceived', gaps.filter(isNegative).map(negate)),
    });
  }
  work.save(orders, order, action);
}
