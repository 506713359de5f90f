import { InputError } from '@counterfoil/text';
import { fullName } from './balance-grid';
import { csvText, element, escapeHtml, gridText, type Grid, type GridRow } from './grid';
import { JsonShapes, jsonText } from './json';
import { columnHeadings, lastDayText, spanText } from './period-text';
import type { Report } from './report';
import { TableView } from './table-view';
import { statement, statements, type Statement, type StatementName } from './tables/statements';

const clarifications = {
  sum: {
    change: 'Balance Changes',
    cumulative: 'Cumulative Ending Balances',
    historical: 'Historical Ending Balances',
  },
  valuechange: {
    change: 'Period-End Value Changes',
    cumulative: 'Cumulative Period-End Value Changes',
    historical: 'Historical Ending Balances',
  },
  gain: { change: 'Incremental Gain', cumulative: 'Cumulative Gain', historical: 'Historical Gain' },
};
const pageStyle =
  '<style>\ntd { padding:0 0.5em; }\ntd:nth-child(1) { white-space:nowrap; }\ntr:nth-child(even) td { background-color:#eee; }\n</style><link rel="stylesheet" href="hledger.css">';

export async function statementText(report: Report, name: StatementName): Promise<string> {
  const view = await TableView.of(report, statements[name].accumulation);
  const format = report.request.format('csv', 'json', 'html');
  if (view.layout === 'tidy') throw new InputError('--layout=tidy goes only with the balance command');
  const figures = await statement(name, view.spec);
  const title = titleOf(name, view);
  if (format === 'json') return jsonText(new JsonShapes(report).statement(title, figures));
  const columns = columnHeadings(view.periods, view.spec.accumulation === 'change');
  const hasNet = view.hasTotals && figures.sections.length > 1;
  if (format === 'txt')
    return `${title}\n\n${gridText(gridOf(figures, view.textHeading(columns), hasNet, view), report.request.isOn('pretty'))}`;

  const heading = [
    ...(view.isBare ? ['Commodity'] : []),
    ...view.ofPeriods(columns),
    ...view.extras.map((extra) => (extra === 'total' ? 'Total' : 'Average')),
  ];
  const net = hasNet ? view.rowsOf('Net:', figures.net, true) : [];
  const sections = figures.sections.map(({ title: label, table }) => ({
    label,
    body: table.rows.flatMap((row) => view.rowsOf(fullName(row, view), row, true)),
    foot: view.hasTotals ? view.rowsOf('total', table.totals, true) : [],
  }));
  if (format === 'csv') {
    const alone = (label: string): GridRow => [label, ...heading.map(() => '')];
    return csvText([
      alone(title),
      ['Account', ...heading],
      ...sections.flatMap(({ label, body, foot }) => [alone(label), ...body, ...foot]),
      ...net,
    ]);
  }
  const colspan = String(heading.length + 1);
  const banner = (content: string): string =>
    element('tr', {}, element('th', { colspan, style: 'text-align:left' }, content));
  const gap = element('tr', {}, element('td', { colspan }, '&nbsp;'));
  const rows = [
    banner(element('h2', {}, escapeHtml(title))),
    element('tr', {}, ['', ...heading].map((text) => element('th', {}, escapeHtml(text))).join('')),
    gap,
    ...sections.flatMap(({ label, body, foot }) => [
      banner(label),
      ...body.map((row) => view.htmlRow(row)),
      ...foot.map((row) => view.htmlRow(row, true)),
      gap,
    ]),
    ...net.map((row) => view.htmlRow(row, true)),
  ];
  return pageStyle + element('table', {}, rows.join(''));
}

function titleOf(name: StatementName, view: TableView): string {
  const { periods, spec, report } = view;
  const days = periods.map(lastDayText);
  const dates =
    spec.accumulation === 'historical' ? [...new Set([days[0], days.at(-1)])].join('..') : spanText(periods);
  const isClarified =
    report.request.lastOf('change', 'cumulative', 'historical') !== undefined || spec.calculation !== 'sum';
  return `${statements[name].title} ${dates}${isClarified ? ` (${clarifications[spec.calculation][spec.accumulation]})` : ''}${view.conversionText}`;
}

function gridOf({ sections, net }: Statement, heading: GridRow, hasNet: boolean, view: TableView): Grid {
  const rows: Grid['rows'] = [heading];
  for (const { title, table } of sections) {
    rows.push('double', [title], 'single');
    for (const row of table.rows) rows.push(...view.rowsOf(view.indented(row), row));
    if (view.hasTotals) rows.push('single', ...view.rowsOf('', table.totals));
  }
  if (hasNet)
    rows.push(
      'double',
      ...(net.cells.length > 0 ? view.rowsOf('Net:', net) : [[view.isBare ? '' : 'Net:']]).map(
        ([label = '', ...cells], index) => [index === 0 ? label : '', ...cells],
      ),
    );
  return { rows, hasCommodities: view.isBare };
}
