/** A book's main figures month by month, as its statements would give them. */
import { addDays, addMonths, startOf } from '@counterfoil/calendar';
import { unitsUnder, type Days } from '@counterfoil/ledger';
import { minorPlaces, Sum, withPlaces, type Quantity } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import type { ReportSource } from '../source';
import {
  bookFigures,
  cellMaker,
  type BookFigures,
  type Cell,
  type FiguresRequest,
  type Scope,
} from './figures';
import { roleFinder } from './flow-traits';
import { partsFromTotals, type Part } from './parts';
import { isEarned, withRole } from './performance';
import { under } from './position';
import { minus, plus, Sheet, type Values } from './sheet';

export const trendMonthsMax = 60;

type Flow = 'income' | 'expenses' | 'netIncome';
type Holding = 'cash' | 'receivables' | 'payables' | 'assets' | 'liabilities' | 'netWorth';

/** Flows are the month's. Holdings are those of its last day, at market where there is a price. */
export type TrendMonth = Days & Record<Flow | Holding, Quantity>;

export async function trend(
  source: ReportSource,
  request: Days & Scope & { currency: string },
): Promise<{ months: TrendMonth[]; warnings: string[] }> {
  const nextMonth = (date: string, count = 1): string => addMonths(startOf(date, { unit: 'month' }), count);
  if (nextMonth(request.from, trendMonthsMax) <= request.to)
    throw new InputError(`a trend may cover at most ${trendMonthsMax} months`);
  const periods: Days[] = [];
  for (let from = request.from; from <= request.to; from = nextMonth(from))
    periods.push({ from, to: nextMonth(from) > request.to ? request.to : addDays(nextMonth(from), -1) });
  const parts = await partsByRole(source, request, periods.slice(0, -1));
  const months: TrendMonth[] = [];
  let warnings: string[] = [];
  for (const [at, days] of periods.entries()) {
    const asked = { ...request, ...days, needsFlows: false };
    // The warnings are the last month's, and need each account by itself.
    const figures =
      parts === undefined || days === periods.at(-1)
        ? await bookFigures(source, asked)
        : await figuresFromParts(source, asked, parts, at + 1);
    const named = Object.entries(figuresOf(new Sheet([figures]))).map(([name, [quantity = '0']]) => [
      name,
      withPlaces(quantity, minorPlaces(request.currency)),
    ]);
    months.push({ ...days, ...(Object.fromEntries(named) as Record<Flow | Holding, Quantity>) });
    warnings = figures.warnings;
  }
  return { months, warnings };
}

/**
 * What came before the months, as range 0, and what came in each. A trend tells accounts apart only by role, so one
 * account stands for all that share its role. Undefined if stored totals cannot give it.
 */
async function partsByRole(
  source: ReportSource,
  { unit, subLedger }: Scope,
  months: Days[],
): Promise<Part[] | undefined> {
  if (subLedger !== undefined || months[0] === undefined) return undefined;
  const ranges = [
    { end: months[0].from },
    ...months.map(({ from, to }) => ({ begin: from, end: addDays(to, 1) })),
  ];
  const parts = await partsFromTotals(
    source,
    ranges,
    unit === undefined ? undefined : unitsUnder(unit, source.catalog),
  );
  if (parts === undefined) return undefined;
  const roles = roleFinder(source.catalog);
  const merged = new Map<string, Part>();
  for (const part of parts) {
    const { range, account, traits, commodity, paidIn } = part;
    const key = `${range}\0${roles(account) ?? ''}\0${traits.stage ?? ''}\0${commodity}\0${paidIn}`;
    let sum = merged.get(key);
    if (sum === undefined) merged.set(key, (sum = { ...part, quantity: new Sum(), cost: new Sum() }));
    sum.quantity.addSum(part.quantity);
    sum.cost.addSum(part.cost);
  }
  return [...merged.values()];
}

async function figuresFromParts(
  source: ReportSource,
  request: FiguresRequest,
  parts: Part[],
  month: number,
): Promise<BookFigures> {
  const { ranges, cellsOf } = await cellMaker(source, request);
  const cells = await cellsOf(
    parts
      .filter(({ range }) => range <= month)
      .map((part) => ({ ...part, range: part.range < month ? 0 : ranges.length - 1 })),
  );
  return { from: request.from, to: request.to, cells, unexplained: [], warnings: [] };
}

function figuresOf(sheet: Sheet): Record<Flow | Holding, Values> {
  const atMarket = ({ market, value }: Cell): Quantity => market ?? value;
  const income = minus(sheet.sum((cell) => isEarned(cell) && under('income')(cell)));
  const netIncome = minus(sheet.sum(isEarned));
  const assets = sheet.sum(under('assets'), atMarket);
  const liabilities = minus(sheet.sum(under('liabilities'), atMarket));
  return {
    income,
    expenses: plus(income, minus(netIncome)),
    netIncome,
    cash: sheet.sum(withRole('cash'), atMarket),
    receivables: sheet.sum(withRole('receivables', 'allowance-for-uncollectibles'), atMarket),
    payables: minus(sheet.sum(withRole('payables'), atMarket)),
    assets,
    liabilities,
    netWorth: plus(assets, minus(liabilities)),
  };
}
