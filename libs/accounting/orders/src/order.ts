import type { IsoDate } from '@counterfoil/calendar';
import type { RecordAction } from '@counterfoil/ledger';
import { isNegative, multiply, negate, subtract, type Quantity } from '@counterfoil/money';
import { contractIndexEntries } from '@counterfoil/open-items';
import {
  datedSort,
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

/** A change on a date in what a line has received or, with `bill`, in what is billed of it. */
export interface OrderCostStep {
  date: IsoDate;
  line: number;
  quantity: Quantity;
  /** The reference of the goods' movement. */
  movement?: string;
  /** The bill's id and the index of its line. */
  bill?: string;
  cost?: Quantity;
  /** The change in the billed amount, and the credit note behind it. */
  amount?: Quantity;
  creditNote?: string;
  /** The note's line, and all that it credits. `quantity` and `amount` are the part of that which had not come. */
  credited?: { line: number; quantity: Quantity; amount: Quantity };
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
  costSteps?: OrderCostStep[];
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

/** The order's price of one unit, in the book's currency. */
export const unitValueOf = ({ unitCost }: OrderLine, { rate = '1' }: Order): Quantity =>
  multiply(unitCost, rate);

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
