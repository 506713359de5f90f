/**
 * An invoice posts the cost of its goods as far as it is earned. Both the cost and the share that is earned change over
 * time, and either change may be entered late. So it keeps both by date, and posts what each date lacks.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { add, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import {
  firstOpenDay,
  Holdings,
  Minor,
  nameOf,
  postDifference,
  sum,
  type UnitOfWork,
} from '@counterfoil/records';
import { costsOfSales } from './carrying-amounts';
import { partsOf, withImpliedPayments } from './parts';
import { invoices, type CostStep, type Trade } from './trade';

export type CostChange = Pick<CostStep, 'date' | 'line' | 'cost'>;

const figures = ['cost', 'earned', 'whole', 'posted'] as const;
const noFigures = { cost: '0', earned: '0', whole: '0', posted: '0' };

/** Notes what an action has posted, and corrects the later dates if it lies behind them. */
export function followCostOfSales(work: UnitOfWork, trade: Trade, date: IsoDate): void {
  if (trade.side !== 'sale' || !trade.lines.some(({ stock }) => stock)) return;
  const before = trade.costSteps === undefined && trade.history.length > 1 && work.get(invoices, trade.id);
  const steps = (trade.costSteps ??= before ? releasedSteps(before) : []);
  const isBehind = steps.some((step) => step.date > date);
  steps.push(...stepsTo(trade, steps, date));
  if (isBehind) postByDate(work, trade, []);
}

/** Posts changes in the cost of an invoice's goods. The caller then restates its lines, and saves it. */
export function recostSale(work: UnitOfWork, trade: Trade, changes: CostChange[]): void {
  trade.costSteps ??= releasedSteps(trade);
  trade.costSteps.push(...changes.map((change) => ({ ...noFigures, ...change })));
  postByDate(work, trade, changes);
}

/** The steps that lead from `steps` to the invoice as it is. */
function stepsTo(trade: Trade, steps: CostStep[], date: IsoDate): CostStep[] {
  const totals = totalsOf(steps);
  return costsOfSales(withImpliedPayments(trade), partsOf(trade)).flatMap((now) => {
    const step = { ...noFigures, date, line: now.line };
    for (const name of figures)
      step[name] = subtract(trade.state === 'void' ? '0' : now[name], totals.get(now.line)?.[name] ?? '0');
    return figures.every((name) => isZero(step[name])) ? [] : step;
  });
}

function totalsOf(steps: CostStep[]): Map<number, typeof noFigures> {
  const totals = new Map<number, typeof noFigures>();
  for (const step of steps) {
    const total = totals.get(step.line) ?? { ...noFigures };
    for (const name of figures) total[name] = add(total[name], step[name]);
    totals.set(step.line, total);
  }
  return totals;
}

/** Release 0.1.0 kept no steps. They are read from the dates of the settlements that still stand. */
function releasedSteps(trade: Trade): CostStep[] {
  const steps: CostStep[] = [];
  for (const date of [...new Set([trade.date, ...trade.settlements.map((own) => own.date)])].sort()) {
    const settlements = trade.settlements.filter((own) => own.date <= date);
    steps.push(...stepsTo({ ...trade, state: 'approved', settlements }, steps, date));
  }
  return [...steps, ...stepsTo(trade, steps, trade.dates.void ?? trade.date)];
}

function postByDate(work: UnitOfWork, trade: Trade, changes: CostChange[]): void {
  const { costSteps: steps = [], bookCurrency, currency } = trade;
  const earliest = firstOpenDay(work.catalog);
  const description = `Corrected cost of invoice ${nameOf(trade)}, ${trade.partyName}`;
  for (const date of [
    ...new Set(steps.map((step) => (step.date < earliest ? earliest : step.date))),
  ].sort()) {
    const targets = new Holdings();
    for (const holding of trade.held) targets.debit(holding);
    const amounts: Quantity[] = [];
    for (const [line, total] of totalsOf(steps.filter((step) => step.date <= date))) {
      const { stock, unit } = trade.lines[line] ?? {};
      const posted = subtract(
        new Minor(bookCurrency).share(total.cost, total.earned, total.whole),
        total.posted,
      );
      if (stock === undefined || isZero(posted)) continue;
      targets.move(unit, stock.cogsAccount, stock.inventoryAccount, posted);
      steps.push({ ...noFigures, date, line, posted });
      amounts.push(posted);
    }
    const costs = changes.flatMap((change) => (change.date === date ? negate(change.cost) : []));
    if (amounts.length + costs.length === 0) continue;
    const unrecognised = sum([...amounts, ...costs]);
    trade.history.push({
      date,
      action: 'recost',
      open: new Minor(currency).zero,
      unrecognised: isZero(unrecognised) ? undefined : unrecognised,
      entries: postDifference(work, trade, targets.list(), { date, description, document: trade }),
    });
  }
}
