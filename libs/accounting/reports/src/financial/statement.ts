import type { Catalog, Days } from '@counterfoil/ledger';
import { minorPlaces, withPlaces, type Amount, type Quantity } from '@counterfoil/money';
import type { ReportSource } from '../source';
import { bookFigures, type BookFigures, type FiguresRequest } from './figures';
import { cashFlowStatement, incomeStatement } from './performance';
import { balanceSheet, deployment, holdings, trialBalance, type PositionOptions } from './position';
import { ratios } from './ratios';
import { Sheet, titleOf, type StatementRow } from './sheet';

export type StatementKind =
  'balance-sheet' | 'income' | 'cash-flow' | 'trial-balance' | 'ratios' | 'holdings' | 'deployment';

export interface FinancialStatement extends Days {
  kind: StatementKind;
  title: string;
  /** The day or the days that it is for, in words. */
  period: string;
  currency: string;
  /** The decimals that each column is shown with, or null for as many as a figure has. */
  places: (number | null)[];
  columns: string[];
  rows: StatementRow[];
  totals: Record<string, Amount>;
  ratios?: Record<string, Quantity | null>;
  comparison?: Days & { totals: Record<string, Amount> };
  warnings: string[];
}

const kinds = {
  'balance-sheet': { title: 'Balance sheet', isOfDay: true, build: balanceSheet },
  income: { title: 'Income statement', isOfDay: false, build: incomeStatement },
  'cash-flow': { title: 'Cash-flow statement', isOfDay: false, build: cashFlowStatement },
  'trial-balance': { title: 'Trial balance', isOfDay: true, build: trialBalance },
  ratios: { title: 'Ratios', isOfDay: false, build: undefined },
  holdings: { title: 'Holdings', isOfDay: true, build: holdings },
  deployment: { title: 'Deployment of savings', isOfDay: false, build: deployment },
} satisfies Record<StatementKind, object>;
export const statementKinds = Object.keys(kinds) as StatementKind[];

export function sheetOf(
  kind: StatementKind,
  periods: [BookFigures, ...BookFigures[]],
  catalog: Catalog,
  options: PositionOptions,
): { sheet: Sheet; worked?: FinancialStatement['ratios'] } {
  const sheet = new Sheet(kind === 'holdings' ? [periods[0]] : periods);
  kinds[kind].build?.(sheet, options);
  return { sheet, worked: kind === 'ratios' ? ratios(sheet, catalog.settings?.ratioBands) : undefined };
}

/** `periods` are the report's own and, if any, the one that it is compared with. */
export function financialStatement(
  kind: StatementKind,
  periods: [BookFigures, ...BookFigures[]],
  currency: string,
  catalog: Catalog,
  options: PositionOptions,
): FinancialStatement {
  const { title, isOfDay } = kinds[kind];
  const { sheet, worked } = sheetOf(kind, periods, catalog, options);
  const [{ from, to }, other] = [periods[0], sheet.periods[1]];
  const minor = minorPlaces(currency);
  const columns =
    sheet.columns ?? sheet.periods.map((days) => (isOfDay ? days.to : `${days.from} to ${days.to}`));
  const places = columns.map((name) => (kind === 'ratios' ? 4 : name === 'Quantity' ? null : minor));
  const written = (value: Quantity | null, at: number): Quantity | null =>
    value && withPlaces(value, kind === 'ratios' ? 0 : (places[at] ?? 0));
  const totalsAt = (at: number): Record<string, Amount> =>
    Object.fromEntries(
      Object.entries(sheet.totals).map(([name, values]) => [
        name,
        { quantity: withPlaces(values[at] ?? '0', minor), commodity: currency },
      ]),
    );
  return {
    ...{
      kind,
      title: kind === 'balance-sheet' && options.basis === 'market' ? `${title} at market value` : title,
    },
    ...{ from, to, period: isOfDay ? `As of ${to}` : `${from} to ${to}`, currency, places, columns },
    ...{
      rows: sheet.rows.map((row) => ({ ...row, values: row.values.map(written) })),
      totals: totalsAt(0),
      ratios: worked,
    },
    comparison: other && { from: other.from, to: other.to, totals: totalsAt(1) },
    warnings: [...new Set(periods.flatMap(({ warnings }) => warnings))],
  };
}

/** Several books as one, with a line for each role. Nothing between them is eliminated. */
export async function summedFigures(sources: ReportSource[], request: FiguresRequest): Promise<BookFigures> {
  const parts: BookFigures[] = [];
  const [parent, ...children] = sources;
  for (const source of sources)
    parts.push(await bookFigures(source, { ...request, family: parent && [parent, ...children] }));
  // Until every book has closed the parent's year, one book's close would take its part out of current earnings.
  const isClosed = sources.every(({ catalog }) =>
    catalog.locks.some(({ date, fiscalYear }) => fiscalYear !== undefined && date === request.to),
  );
  const cells = parts
    .flatMap((part) => part.cells)
    .filter(({ stage, isEarlierYear }) => isClosed || isEarlierYear || stage !== 'closing')
    .map((cell) => ({
      ...cell,
      account: cell.role ? titleOf(cell.role) : cell.account,
      code: undefined,
      contraOf: undefined,
    }));
  return {
    from: request.from,
    to: request.to,
    cells,
    unexplained: parts.flatMap((part) => part.unexplained),
    warnings: parts.flatMap((part) => part.warnings),
  };
}
