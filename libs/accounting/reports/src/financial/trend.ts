/** A book's main figures month by month, as its statements would give them. */
import { addDays, addMonths, startOf } from '@counterfoil/calendar';
import type { Days } from '@counterfoil/ledger';
import { minorPlaces, withPlaces, type Quantity } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import type { ReportSource } from '../source';
import { bookFigures, type Cell, type Scope } from './figures';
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
  const months: TrendMonth[] = [];
  let warnings: string[] = [];
  for (let from = request.from; from <= request.to; from = nextMonth(from)) {
    const to = nextMonth(from) > request.to ? request.to : addDays(nextMonth(from), -1);
    const figures = await bookFigures(source, { ...request, from, to, needsFlows: false });
    const named = Object.entries(figuresOf(new Sheet([figures]))).map(([name, [quantity = '0']]) => [
      name,
      withPlaces(quantity, minorPlaces(request.currency)),
    ]);
    months.push({ from, to, ...(Object.fromEntries(named) as Record<Flow | Holding, Quantity>) });
    warnings = figures.warnings;
  }
  return { months, warnings };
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
