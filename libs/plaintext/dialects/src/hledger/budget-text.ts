import { matchesAccount, termsAbout } from '@counterfoil/expressions';
import { isSameOrUnder } from '@counterfoil/ledger';
import { divide, multiply, round, scanAmount, type Amount, type CommodityStyle } from '@counterfoil/money';
import { alignRight, compareText } from '@counterfoil/text';
import { fullName, titledGrid, turnedCsv } from './balance-grid';
import { columnWidths, csvText, transposed, type GridRow } from './grid';
import { JsonShapes, jsonText } from './json';
import { columnHeadings, periodText } from './period-text';
import type { TableView } from './table-view';
import { goalPairs, goalTable, type GoalFigures, type GoalPair, type GoalTable } from './tables/goal-table';

/** The actual figure, the percentage and the goal. */
type CellParts = [string, string, string];

export async function budgetText(view: TableView): Promise<string> {
  const { request, catalog } = view.report;
  const wanted = request.value('budget')?.toLowerCase() ?? '';
  const budgets = [...catalog.all('budget').values()].filter(({ description = '' }) =>
    description.toLowerCase().includes(wanted),
  );
  const table = await goalTable(view.spec, budgets);
  const format = request.format('csv', 'json');
  if (format === 'json') return `${jsonText(new JsonShapes(view.report).goals(table))}\n`;
  return format === 'csv' ? budgetCsv(table, view) : budgetGrid(table, view);
}

const commoditiesIn = (pairs: GoalPair[], view: TableView): string[] =>
  view.report.amounts.commoditiesOf(pairs.flatMap(({ actual = [], goal = [] }) => [actual, goal]));

function budgetGrid(table: GoalTable, view: TableView): string {
  const { periods, rows, totals } = table;
  const { amounts, request } = view.report;
  const percentOf = ({ actual = [], goal = [] }: GoalPair): string => {
    const [limit] = goal;
    const isComparable =
      limit !== undefined &&
      !amounts.looksZero(limit) &&
      [...actual, ...goal].every(({ commodity }) => commodity === limit.commodity);
    return isComparable ? round(divide(multiply(actual[0]?.quantity ?? '0', '100'), limit.quantity), 0) : '';
  };
  const linesOf = (
    label: string,
    figures: GoalFigures & { account?: string },
  ): { lead: string[]; cells: CellParts[] }[] => {
    const pairs = goalPairs(table, figures, view.extras);
    return (view.isBare ? commoditiesIn(pairs, view) : [undefined]).map((commodity) => {
      const only = (cell?: Amount[]): Amount[] | undefined =>
        cell?.filter((amount) => amount.commodity === (commodity ?? amount.commodity));
      const text = (cell: Amount[]): string =>
        commodity === undefined ? amounts.oneLine(cell, view.widthMax) : amounts.bare(cell, commodity);
      const goalText = (cell: Amount[]): string =>
        only(cell)
          ?.map((amount) =>
            amounts.one(amount, commodity === undefined, goalStyle(figures.account, amount.commodity, view)),
          )
          .join(', ') || '0';
      const cells = pairs.map(({ actual = [], goal }): CellParts => [
        text(actual),
        view.isBare && only(actual)?.length === 0
          ? ''
          : percentOf({ actual: only(actual), goal: only(goal) }),
        goal ? goalText(goal) : '',
      ]);
      return { lead: commodity === undefined ? [label] : [label, commodity], cells };
    });
  };
  const body = rows.flatMap((row) => linesOf(view.spec.tree ? view.indented(row) : fullName(row, view), row));
  const lines = [...body, ...(view.hasTotals && rows.length > 0 ? linesOf('', totals) : [])];
  // Parts line up down each column as it is shown.
  const byColumn = (lines[0]?.cells ?? []).map((_, at) =>
    lines.map(({ cells }): CellParts => cells[at] ?? ['', '', '']),
  );
  const texts = request.has('transpose')
    ? lines.map(({ cells }) => aligned(cells))
    : transposed(byColumn.map(aligned));
  const grid = lines.map(({ lead }, index): GridRow => [...lead, ...(texts[index] ?? [])]);
  const heading = view.textHeading(columnHeadings(periods, view.spec.accumulation === 'change'));
  return titledGrid(
    'Budget performance',
    [heading, ...grid.slice(0, body.length)],
    grid.slice(body.length),
    view,
  );
}

/** A goal is shown as it was written, with the most decimals of its parts and the marks of the last. */
function goalStyle(
  account: string | undefined,
  commodity: string,
  { report, spec }: TableView,
): CommodityStyle {
  const usual = report.amounts.styleOf(commodity);
  const parts = [...report.catalog.all('budget').values()]
    .flatMap(({ postings }) => postings)
    .filter(
      (posting) =>
        posting.amount.commodity === commodity && isSameOrUnder(posting.account, account ?? posting.account),
    )
    .filter((posting) => matchesAccount(termsAbout(spec.filter, ['account']), posting.account))
    .sort((a, b) => compareText(a.account, b.account));
  const styles = parts.map(
    ({ written }) =>
      scanAmount(written?.amount ?? '', 0, { dialect: 'hledger', decimalMarkOf: () => usual.decimalMark })
        ?.style ?? usual,
  );
  if (spec.converter.conversion.atCost || styles.length === 0) return usual;
  return { ...(styles.at(-1) ?? usual), precision: Math.max(...styles.map(({ precision }) => precision)) };
}

function aligned(cells: CellParts[]): string[] {
  const [actualWidth = 0, percentWidth = 0, goalWidth = 0] = columnWidths(cells);
  const insideWidth = goalWidth + (percentWidth === 0 ? 0 : percentWidth + '% of '.length);
  return cells.map(([actual, percent, goal]) => {
    const inside = percent === '' ? goal : `${percent}% of ${alignRight(goal, goalWidth)}`;
    return (
      alignRight(actual, actualWidth) +
      (goal === ''
        ? ' '.repeat(goalWidth === 0 ? 0 : insideWidth + ' []'.length)
        : ` [${alignRight(inside, insideWidth)}]`)
    );
  });
}

function budgetCsv(table: GoalTable, view: TableView): string {
  const { periods, rows, totals } = table;
  const { plain } = view.report.amounts;
  const rowsOf = (label: string, figures: GoalFigures): GridRow[] => {
    const pairs = goalPairs(table, figures, view.extras);
    const cells = pairs.flatMap(({ actual, goal }) => [actual, goal]);
    if (!view.isBare) return [[label, ...cells.map((cell) => (cell ? plain.oneLine(cell) : ''))]];
    return commoditiesIn(pairs, view).map((commodity) => [
      label,
      commodity,
      ...cells.map((cell) => plain.bare(cell ?? [], commodity)),
    ]);
  };
  const columns = [
    ...periods.map(periodText),
    ...view.extras.map((name) => (name === 'total' ? 'Total' : 'Average')),
  ];
  const all = [
    ['Account', ...(view.isBare ? ['Commodity'] : []), ...columns.flatMap((name) => [name, 'budget'])],
    ...rows.flatMap((row) => rowsOf(row.account, row)),
    ...(view.hasTotals ? rowsOf('Total:', totals) : []),
  ];
  return view.report.request.has('transpose') ? turnedCsv(all) : csvText(all);
}
