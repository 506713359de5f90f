import type { IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import { add, isNegative, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { bills } from '@counterfoil/open-items';
import { vendors } from '@counterfoil/parties';
import {
  activeMaster,
  bookCurrencyOf,
  checkUnit,
  checkActionCount,
  dateFrom,
  documentFor,
  draftFor,
  equals,
  exceeds,
  isLive,
  isPositive,
  lastDateOf,
  linesAfter,
  Minor,
  nameOf,
  nextNumber,
  rateOn,
  reach,
  type Annotated,
  type Dated,
  type DraftEdit,
  type UnitOfWork,
} from '@counterfoil/records';
import { itemOn, items, StockRun } from '@counterfoil/stock';
import { bindContract } from './estimates';
import {
  lineStatuses,
  orders,
  saveOrder,
  type LineStatus,
  type Order,
  type OrderLine,
  type OrderLineInput,
} from './order';
import { addCostStep } from './order-costs';

export interface OrderInput extends Annotated, Dated {
  title?: string;
  party?: string;
  contract?: string;
  currency?: string;
  rate?: Quantity;
  lines?: OrderLineInput[];
  approve?: boolean;
}

/** Without a quantity, all that is left of the line. */
export interface LineChoice {
  line: number;
  quantity?: Quantity;
  price?: Quantity;
  taxCodes?: string[];
}

const titleLengthMin = 5;

export function saveOrderDraft(
  work: UnitOfWork,
  name: string | undefined,
  input: OrderInput,
  action: DraftEdit = 'edit',
): Order {
  const { before, document } = draftFor(work, orders, name, action, input);
  const party = activeMaster(
    work,
    vendors,
    input.party ?? before?.party ?? refuse('invalid_request', 'it is required', 'party'),
    'party',
  );
  const title = input.title ?? before?.title ?? '';
  if (title.trim().length < titleLengthMin)
    refuse('invalid_request', `it needs ${titleLengthMin} characters or more`, 'title');
  const bookCurrency = bookCurrencyOf(work);
  const minor = new Minor(input.currency ?? before?.currency ?? bookCurrency);
  const isForeign = minor.currency !== bookCurrency;
  const rate =
    input.rate === undefined
      ? before?.currency === minor.currency
        ? before.rate
        : undefined
      : rateOn(work, { currency: minor.currency, bookCurrency }, document.date, input.rate);
  const given = linesAfter(action, before?.lines, input.lines);
  work.needRecords(
    items,
    given.map(({ item }) => item),
  );
  const order: Order = {
    ...document,
    title,
    party: party.id,
    partyName: party.name,
    currency: minor.currency,
    bookCurrency: isForeign ? bookCurrency : undefined,
    rate: isForeign ? rate : undefined,
    contract: input.contract === undefined ? before?.contract : bindContract(work, input.contract).id,
    lines: given.map((line, index) => orderLineOf(work, line, `lines[${index}]`, minor)),
    ordered: '0',
    received: '0',
    bills: [],
    movements: [],
    history: [],
  };
  order.number ??= nextNumber(work, orders, order);
  if (input.approve) approve(work, order, order.date);
  else saveOrder(work, order, before ? action : 'create');
  return order;
}

export function checkOrder({ lines }: Order): void {
  if (!lines.some(({ amount }) => isPositive(amount)))
    refuse('empty_document', 'it needs a line, and an amount above zero', 'lines');
}

export function approveOrder(
  work: UnitOfWork,
  name: string,
  { date = work.today, rate }: Dated & { rate?: Quantity },
): void {
  approve(work, documentFor(work, orders, name, 'approve'), date, rate);
}

/** A line only moves forward. Without lines, all that can. */
export function markOrder(
  work: UnitOfWork,
  name: string,
  { status, lines }: { status: Exclude<LineStatus, 'not-ordered' | 'received'>; lines?: LineChoice[] },
): void {
  const order = documentFor(work, orders, name, 'mark');
  const canMove = (line: OrderLine): boolean =>
    status === 'canceled'
      ? line.status !== 'canceled' && isZero(line.received) && isZero(line.billed)
      : lineStatuses.indexOf(line.status ?? 'not-ordered') < lineStatuses.indexOf(status);
  for (const { line, place } of chosen(order, lines, canMove)) {
    if (!canMove(line))
      refuse(
        'wrong_state',
        `${line.description} is ${line.status ?? ''}, with ${line.received} received and ${line.billed} billed`,
        place,
      );
    line.status = status;
  }
  saveOrder(work, order, 'mark');
}

/** Returns the day on which they moved. */
export function moveOrderGoods(
  work: UnitOfWork,
  name: string,
  action: 'receive' | 'return-goods',
  input: Dated & { lines?: LineChoice[] },
): IsoDate {
  const order = documentFor(work, orders, name, action);
  const date = dateFrom(work, input.date, order.date, 'its approval');
  const room = (line: OrderLine): Quantity =>
    line.status === 'canceled'
      ? '0'
      : action === 'receive'
        ? subtract(line.quantity, line.received)
        : line.received;
  const run = new StockRun(work, order, date);
  for (const { line, choice, place } of chosen(order, input.lines, (own) => isPositive(room(own)))) {
    const { quantity = room(line) } = choice;
    if (!isPositive(quantity) || exceeds(quantity, room(line)))
      refuse('exceeds_order', `it must be above zero and at most ${room(line)}`, `${place}.quantity`);
    itemOn(work, 'order', line.item, quantity, place);
    const moved = action === 'receive' ? quantity : negate(quantity);
    line.received = add(line.received, moved);
    addCostStep(
      work,
      order,
      run,
      { ...line, line: choice.line },
      { date, line: choice.line, quantity: moved },
    );
    line.status = equals(line.received, line.quantity)
      ? 'received'
      : line.status === 'in-transit'
        ? line.status
        : 'ordered';
  }
  order.movements.push(...run.finish());
  saveOrder(work, order, action, date);
  if (order.lines.some((line) => isPositive(room(line))))
    checkActionCount(orders, order, 'move all the goods that are left at once');
  return date;
}

export function endOrder(work: UnitOfWork, name: string, action: 'fulfil' | 'void', input: Dated): void {
  const order = documentFor(work, orders, name, action);
  const last = lastDateOf(order);
  const { date = work.today < last ? last : work.today } = input;
  if (date < last) refuse('date_too_early', `${date} is before its last change, on ${last}`, 'date');
  work.needRecords(bills, order.bills);
  const live = order.bills.flatMap((id) => work.get(bills, id) ?? []).filter(isLive);
  const bill = live.find(({ state }) => action === 'void' || state !== 'paid');
  if (bill !== undefined) refuse('order_not_done', `its bill ${nameOf(bill)} is ${bill.state}`);
  const isUnfinished = ({ status, quantity, received, billed }: OrderLine): boolean =>
    action === 'void'
      ? !isZero(received)
      : status !== 'canceled' && (status !== 'received' || !equals(billed, quantity));
  const line = order.lines.find(isUnfinished);
  if (line !== undefined)
    refuse(
      'order_not_done',
      `of ${line.quantity} ${line.description}, ${line.received} are received and ${line.billed} billed`,
    );
  reach(order, action === 'void' ? 'void' : 'fulfilled', date);
  saveOrder(work, order, action);
}

function approve(work: UnitOfWork, order: Order, date: string, given = order.rate): void {
  checkOrder(order);
  const { currency, bookCurrency = currency } = order;
  const rate = rateOn(work, { currency, bookCurrency }, date, given);
  if (currency !== bookCurrency) order.rate = rate;
  for (const line of order.lines) line.status = 'not-ordered';
  reach(order, 'approved', (order.date = date));
  saveOrder(work, order, 'approve');
}

function orderLineOf(work: UnitOfWork, input: OrderLineInput, place: string, minor: Minor): OrderLine {
  const { quantity, unitCost, unit, warehouse } = input;
  if (!isPositive(quantity) || isNegative(unitCost))
    refuse('invalid_amount', 'it needs a quantity above zero, and a cost that is not negative', place);
  const inBook = new Minor(bookCurrencyOf(work));
  const item = itemOn(work, 'order', input.item, quantity, place);
  checkUnit(work.catalog, unit, `${place}.unit`);
  return {
    item: item.id,
    description: input.description ?? item.name,
    quantity,
    unitCost,
    unit,
    warehouse,
    amount: minor.times(quantity, unitCost),
    received: '0',
    billed: '0',
    billedAmount: minor.zero,
    billedCost: inBook.zero,
    stockValue: inBook.zero,
  };
}

export function chosen(
  order: Order,
  choices: LineChoice[] | undefined,
  isDue: (line: OrderLine) => boolean,
): { line: OrderLine; choice: LineChoice; place: string }[] {
  const all = choices ?? order.lines.flatMap((line, index) => (isDue(line) ? { line: index } : []));
  if (all.length === 0) refuse('wrong_state', `no line of ${nameOf(order)} is ready for that`, 'lines');
  return all.map((choice, index) => ({
    line:
      order.lines[choice.line] ??
      refuse('unknown_line', `the lines are numbered 0 to ${order.lines.length - 1}`, `lines[${index}].line`),
    choice,
    place: `lines[${index}]`,
  }));
}
