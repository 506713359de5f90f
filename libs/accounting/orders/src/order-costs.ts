/**
 * What an order's goods are worth on each day. The first units that came are those of the first bill, and so on; units
 * that no bill covers yet are worth the order's price. Receipts and bills count by their dates, however they were entered.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { add, isNegative, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { bills } from '@counterfoil/open-items';
import { addTo, isPositive, least, Minor, sum, upTo, type UnitOfWork } from '@counterfoil/records';
import { goodsMovedBy, type Goods, type StockRun } from '@counterfoil/stock';
import { compareText } from '@counterfoil/text';
import { unitValueOf, type Order, type OrderCostStep } from './order';

export const billLineKey = (bill: string, line: number): string => `${bill}/${line}`;

/** Release 0.1.0 kept no steps. They are read from the order's movements and bills. */
export function costStepsOf(work: UnitOfWork, order: Order): OrderCostStep[] {
  if (order.costSteps !== undefined) return order.costSteps;
  work.needRecords(bills, order.bills);
  const steps = goodsMovedBy(work, order.movements).map(({ date, line, quantity, ref }): OrderCostStep => ({
    date,
    line,
    quantity,
    movement: ref,
  }));
  for (const { id, lines, dates } of order.bills.flatMap((own) => work.get(bills, own) ?? []))
    for (const [index, { orderLine: line, quantity, stock }] of lines.entries()) {
      if (line === undefined || dates.approved === undefined) continue;
      const [bill, cost] = [billLineKey(id, index), stock?.cost ?? '0'];
      steps.push({ date: dates.approved, line, bill, quantity, cost });
      if (dates.void)
        steps.push({ date: dates.void, line, bill, quantity: negate(quantity), cost: negate(cost) });
    }
  return (order.costSteps = steps);
}

/**
 * Adds a receipt, a return or a change of what is billed to a line. It moves the goods, and restates the line's other
 * receipts from that day on. `goods.line` is the line of the document that `run` belongs to.
 */
export function addCostStep(
  work: UnitOfWork,
  order: Order,
  run: StockRun,
  goods: Goods,
  step: OrderCostStep,
): void {
  const line = order.lines[step.line];
  if (line === undefined) return;
  const steps = costStepsOf(work, order);
  const before = steps.filter((own) => own.line === step.line);
  const entered = [...before, step];
  const after = withCreditsByDate(entered, new Minor(order.currency));
  const billedIn = (own: OrderCostStep[], field: 'quantity' | 'amount'): Quantity =>
    sum(own.map((one) => one.bill && one[field]));
  line.billed = add(line.billed, subtract(billedIn(after, 'quantity'), billedIn(before, 'quantity')));
  line.billedAmount = add(line.billedAmount, subtract(billedIn(after, 'amount'), billedIn(before, 'amount')));
  const moved = new Map<OrderCostStep, Quantity>();
  const move = (own: OrderCostStep, value: Quantity, date: IsoDate): void => {
    if (own.movement === undefined) own.movement = run.receive(goods, own.quantity, value);
    else run.addCost(goods, own.movement, value, date);
    addTo(moved, own, value);
    line.stockValue = run.minor.shown(add(line.stockValue, value));
  };
  const dates = [...new Set(after.map(({ date }) => date))].filter((date) => date >= step.date).sort();
  let last: { values: Map<OrderCostStep, Quantity>; gaps: Quantity[] } | undefined;
  for (const date of dates) {
    const [was, is] = [before, after].map((own) =>
      standingOn(unitValueOf(line, order), own, date, run.minor),
    ) as [Standing, Standing];
    for (const [own, value] of is.values)
      move(own, subtract(value, add(was.values.get(own) ?? '0', moved.get(own) ?? '0')), date);
    const gaps = [
      subtract(is.receivedNotBilled, was.receivedNotBilled),
      subtract(is.billedNotReceived, was.billedNotReceived),
    ];
    const [receivedNotBilled = '0', billedNotReceived = '0'] = gaps.map((gap, at) =>
      subtract(gap, last?.gaps[at] ?? gap),
    );
    // The step's own day gets the rest when the order is saved.
    if (!isZero(receivedNotBilled) || !isZero(billedNotReceived))
      order.history.push({ date, action: 'recost', receivedNotBilled, billedNotReceived });
    last = { values: is.values, gaps };
  }
  // Release 0.1.0 valued goods at the average of their bills, so a line may hold another total.
  const latest = [...(last?.values.keys() ?? [])].at(-1);
  if (last && latest)
    move(
      latest,
      subtract(sum(last.values.values()), line.stockValue),
      latest.date > step.date ? latest.date : step.date,
    );
  for (const [at, own] of entered.entries()) Object.assign(own, after[at]);
  steps.push(step);
}

const byDate = (steps: OrderCostStep[]): OrderCostStep[] =>
  steps.toSorted((a, b) => compareText(a.date, b.date));

/** A credit takes off what is billed as far as the goods have not come by its date, and its void puts that back. */
function withCreditsByDate(steps: OrderCostStep[], minor: Minor): OrderCostStep[] {
  const dated = new Map<OrderCostStep, OrderCostStep>();
  const credits = new Map<string, Quantity>();
  let awaited = '0';
  for (const step of byDate(steps)) {
    const { bill, creditNote, credited } = step;
    let { quantity } = step;
    if (credited !== undefined) {
      const key = `${creditNote}/${credited.line}`;
      const taken = credits.get(key);
      quantity = taken ?? negate(upTo(credited.quantity, awaited));
      credits.set(key, negate(quantity));
      const amount = isZero(quantity) ? '0' : minor.share(credited.amount, quantity, credited.quantity);
      dated.set(step, { ...step, quantity, amount });
    }
    awaited = add(awaited, bill === undefined ? negate(quantity) : quantity);
  }
  return steps.map((step) => dated.get(step) ?? step);
}

interface Standing {
  /** Of each receipt and return. */
  values: Map<OrderCostStep, Quantity>;
  receivedNotBilled: Quantity;
  billedNotReceived: Quantity;
}

function standingOn(unitCost: Quantity, all: OrderCostStep[], date: IsoDate, minor: Minor): Standing {
  const steps = byDate(all.filter((step) => step.date <= date));
  const [quantities, costs] = [new Map<string, Quantity>(), new Map<string, Quantity>()];
  for (const { bill, quantity, cost = '0' } of steps) {
    if (bill === undefined) continue;
    addTo(quantities, bill, quantity);
    addTo(costs, bill, cost);
  }
  const worthOf = (received: Quantity): Quantity => {
    let [left, worth] = [received, '0'];
    for (const [bill, quantity] of isPositive(received) ? quantities : []) {
      const covered = least(left, quantity);
      worth = add(worth, minor.share(costs.get(bill) ?? '0', covered, quantity));
      left = subtract(left, covered);
    }
    return add(worth, minor.times(left, unitCost));
  };
  const values = new Map<OrderCostStep, Quantity>();
  let received = '0';
  for (const step of steps.filter(({ bill }) => bill === undefined)) {
    values.set(step, subtract(worthOf(add(received, step.quantity)), worthOf(received)));
    received = add(received, step.quantity);
  }
  const gap = subtract(worthOf(received), sum(costs.values()));
  return isNegative(gap)
    ? { values, receivedNotBilled: '0', billedNotReceived: negate(gap) }
    : { values, receivedNotBilled: gap, billedNotReceived: '0' };
}
