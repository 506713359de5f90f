import { divide, multiply, round, type Amount } from '@counterfoil/money';
import { goalTable, type GoalFigures, type GoalTable } from '@counterfoil/reports';
import { alignRight } from '@counterfoil/text';
import { fullName, titledGrid, turnedCsv } from './balance-text';
import { columnWidths, csvText, transposed, type GridRow } from './grid';
import { JsonShapes, jsonText } from './json';
import { columnHeadings, periodText } from './period-text';
import type { TableView } from './table-view';

interface Pair {
  actual?: Amount[];
  goal?: Amount[];
}

/** The actual figure, the percentage and the goal. */
type CellParts = [string, string, string];

export async function budgetText(view: TableView): Promise<string> {
  const { request, catalog } = view.report;
  const wanted = request.value('budget')?.toLowerCase() ?? '';
  const budgets = [...catalog.all('budget').values()].filter(({ description = '' }) => description.toLowerCase().includes(wanted));
  const table = await goalTable(view.spec, budgets);
  const format = request.format('csv', 'json');
  if (format === 'json') return jsonText(new JsonShapes(view.report).goals(table));
  return format === 'csv' ? budgetCsv(table, view) : budgetGrid(table, view);
}

function pairsOf({ actual, goal }: GoalFigures, view: TableView): Pair[] {
  const [actuals = [], goals = []] = [actual, goal].map((figures) => figures && view.cellsOf(figures));
  return Array.from({ length: Math.max(actuals.length, goals.length) }, (_, at) => ({ actual: actuals[at], goal: goals[at] }));
}

const commoditiesIn = (pairs: Pair[], view: TableView): string[] => view.report.amounts.commoditiesOf(pairs.flatMap(({ actual = [], goal = [] }) => [actual, goal]));

function budgetGrid({ periods, rows, totals }: GoalTable, view: TableView): string {
  const { amounts, request } = view.report;
  const percentOf = ({ actual = [], goal = [] }: Pair): string => {
    const [limit] = goal;
    const isComparable = limit !== undefined && !amounts.looksZero(limit) && [...actual, ...goal].every(({ commodity }) => commodity === limit.commodity);
    return isComparable ? round(divide(multiply(actual[0]?.quantity ?? '0', '100'), limit.quantity), 0) : '';
  };
  const linesOf = (label: string, figures: GoalFigures): { lead: string[]; cells: CellParts[] }[] => {
    const pairs = pairsOf(figures, view);
    return (view.isBare ? commoditiesIn(pairs, view) : [undefined]).map((commodity) => {
      const only = (cell?: Amount[]): Amount[] | undefined => cell?.filter((amount) => amount.commodity === (commodity ?? amount.commodity));
      const text = (cell: Amount[]): string => (commodity === undefined ? amounts.oneLine(cell, view.widthMax) : amounts.bare(cell, commodity));
      const cells = pairs.map(({ actual = [], goal }): CellParts => [text(actual), percentOf({ actual: only(actual), goal: only(goal) }), goal ? text(goal) : '']);
      return { lead: commodity === undefined ? [label] : [label, commodity], cells };
    });
  };
  const body = rows.flatMap((row) => linesOf(view.spec.tree ? view.indented(row) : fullName(row, view), row));
  const lines = [...body, ...(view.hasTotals ? linesOf('', totals) : [])];
  // Parts line up down each column as it is shown.
  const byColumn = (lines[0]?.cells ?? []).map((_, at) => lines.map(({ cells }): CellParts => cells[at] ?? ['', '', '']));
  const texts = request.has('transpose') ? lines.map(({ cells }) => aligned(cells)) : transposed(byColumn.map(aligned));
  const grid = lines.map(({ lead }, index): GridRow => [...lead, ...(texts[index] ?? [])]);
  const heading = view.textHeading(periods.length === 0 ? ['..'] : columnHeadings(periods, view.spec.accumulation === 'change'));
  return titledGrid('Budget performance', [heading, ...grid.slice(0, body.length)], grid.slice(body.length), view);
}

function aligned(cells: CellParts[]): string[] {
  const [actualWidth = 0, percentWidth = 0, goalWidth = 0] = columnWidths(cells);
  const insideWidth = goalWidth + (percentWidth === 0 ? 0 : percentWidth + '% of '.length);
  return cells.map(([actual, percent, goal]) => {
    const inside = percent === '' ? goal : `${percent}% of ${alignRight(goal, goalWidth)}`;
    return alignRight(actual, actualWidth) + (goal === '' ? ' '.repeat(goalWidth === 0 ? 0 : insideWidth + ' []'.length) : ` [${alignRight(inside, insideWidth)}]`);
  });
}

function budgetCsv({ periods, rows, totals }: GoalTable, view: TableView): string {
  const { plain } = view.report.amounts;
  const rowsOf = (label: string, figures: GoalFigures): GridRow[] => {
    const pairs = pairsOf(figures, view);
    const cells = pairs.flatMap(({ actual, goal }) => [actual, goal]);
    if (!view.isBare) return [[label, ...cells.map((cell) => (cell ? plain.oneLine(cell) : ''))]];
    return commoditiesIn(pairs, view).map((commodity) => [label, commodity, ...cells.map((cell) => plain.bare(cell ?? [], commodity))]);
  };
  const columns = [...periods.map(periodText), ...view.extras.map((name) => (name === 'total' ? 'Total' : 'Average'))];
  const all = [
    ['Account', ...(view.isBare ? ['Commodity'] : []), ...columns.flatMap((name) => [name, 'budget'])],
    ...rows.flatMap((row) => rowsOf(row.account, row)),
    ...(view.hasTotals ? rowsOf('Total:', totals) : []),
  ];
  return view.report.request.has('transpose') ? turnedCsv(all) : csvText(all);
}
