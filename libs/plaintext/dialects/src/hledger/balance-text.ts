import { InputError } from '@counterfoil/text';
import { fullName, titledGrid, turnedCsv } from './balance-grid';
import { balanceLines } from './balance-lines';
import { budgetText } from './budget-text';
import { csvText, element, escapeHtml, type GridRow } from './grid';
import { JsonShapes, jsonText } from './json';
import { columnHeadings, periodText } from './period-text';
import type { Report } from './report';
import { TableView } from './table-view';
import { periodTable, type PeriodTable } from './tables/period-table';
import { lastDayOf } from './tables/selection';

const titles = {
  sum: {
    change: 'Balance changes',
    cumulative: 'Ending balances (cumulative)',
    historical: 'Ending balances (historical)',
  },
  valuechange: {
    change: 'Period-end value changes',
    cumulative: 'Cumulative period-end value changes',
    historical: 'Ending balances (historical)',
  },
  gain: { change: 'Incremental gain', cumulative: 'Cumulative gain', historical: 'Historical gain' },
};

export async function balanceText(report: Report): Promise<string> {
  const { request } = report;
  const view = await TableView.of(report, 'change');
  if (request.lastOf('sum', 'budget', 'valuechange', 'gain', 'count') === 'budget') return budgetText(view);
  const table = await periodTable(view.spec);
  const shapes = new JsonShapes(report);
  const isSingle = view.spec.every.interval === undefined;
  const format = isSingle ? request.format('csv', 'json') : request.format('csv', 'json', 'html');
  if (format === 'json') return `${jsonText(isSingle ? shapes.balances(table) : shapes.table(table))}\n`;
  if (view.layout === 'tidy') {
    if (format !== 'csv') throw new InputError('--layout=tidy goes only with CSV');
    return csvText(tidyRows(table, view), [0, 4]);
  }
  if (format === 'txt') return isSingle ? balanceLines(table, view) : tableText(table, view);
  const totals =
    isSingle && table.totals.cells.length === 0 ? { ...table.totals, cells: [[]] } : table.totals;
  if (isSingle) view.extras.length = 0;
  const heading = [
    'account',
    ...(view.isBare ? ['commodity'] : []),
    ...(isSingle ? ['balance'] : view.ofPeriods(table.periods.map(periodText))),
    ...view.extras,
  ];
  const body = table.rows.flatMap((row) => view.rowsOf(fullName(row, view), row, true));
  const foot = view.hasTotals ? view.rowsOf('total', totals, true) : [];
  if (format === 'csv')
    return request.has('transpose') && !isSingle
      ? turnedCsv([heading, ...body, ...foot])
      : csvText([heading, ...body, ...foot]);
  const classOf = (name: string, index: number): string =>
    index >= heading.length - view.extras.length ? `row${name}` : '';
  const top = heading.map((name, index) =>
    element(
      'td',
      index === 0 ? { class: name } : { class: classOf(name, index), style: '' },
      escapeHtml(name),
    ),
  );
  return `${element('table', {}, [element('tr', {}, top.join('')), ...body.map((row) => view.htmlRow(row)), ...foot.map((row) => view.htmlRow(row, true))].join(''))}\n`;
}

function tableText({ periods, rows, totals }: PeriodTable, view: TableView): string {
  const { calculation, accumulation } = view.spec;
  const heading = view.textHeading(columnHeadings(periods, accumulation === 'change'));
  const body = rows.flatMap((row) => view.rowsOf(view.indented(row), row));
  return titledGrid(
    titles[calculation][accumulation],
    [heading, ...body],
    view.hasTotals ? view.rowsOf('', totals) : [],
    view,
  );
}

function tidyRows({ periods, rows }: PeriodTable, view: TableView): GridRow[] {
  const { plain } = view.report.amounts;
  const body = rows.flatMap((row) =>
    periods.flatMap((period, index) =>
      plain
        .commoditiesOf(row.cells)
        .map((commodity) => [
          fullName(row, view),
          periodText(period),
          period.begin,
          lastDayOf(period),
          commodity,
          plain.bare(row.cells[index] ?? [], commodity),
        ]),
    ),
  );
  return [['account', 'period', 'start_date', 'end_date', 'commodity', 'value'], ...body];
}
