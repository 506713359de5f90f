/** What the options say about a table, and its rows as cells. */
import type { Period } from '@counterfoil/calendar';
import type { Amount } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import type { AmountText } from './amount-text';
import { element, escapeHtml, type GridRow } from './grid';
import type { Report } from './report';
import type { TableSpec } from './tables/period-table';
import { columnsOf } from './tables/selection';
import type { RowFigures, TableRow } from './tables/table-rows';

const layouts = ['wide', 'tall', 'bare', 'tidy'] as const;

export class TableView {
  readonly layout: (typeof layouts)[number];
  readonly widthMax: number;
  /** Which of the total and the average follow the periods. */
  readonly extras: ('total' | 'average')[];
  readonly hasTotals: boolean;

  private constructor(
    readonly report: Report,
    readonly spec: TableSpec,
  ) {
    const { request } = report;
    const written = request.value('layout') ?? 'wide';
    const [name = '', width] = written.toLowerCase().split(',');
    const layout = layouts.find((other) => name !== '' && other.startsWith(name));
    if (layout === undefined || !/^\d*$/.test(width ?? ''))
      throw new InputError(`--layout takes wide[,WIDTH], tall, bare or tidy, not ${quoted(written)}`);
    this.layout = layout;
    this.widthMax = width ? Number(width) : Infinity;
    const showsTotal = request.has('row-total') && spec.accumulation === 'change';
    this.extras = [
      ...(showsTotal ? (['total'] as const) : []),
      ...(request.has('average') ? (['average'] as const) : []),
    ];
    this.hasTotals = !request.has('no-total');
    if (request.has('summary-only') && request.has('budget'))
      throw new InputError('--summary-only cannot go with --budget');
  }

  static async of(report: Report, usual: TableSpec['accumulation']): Promise<TableView> {
    const { request, selection } = report;
    const calculation = request.lastOf('sum', 'budget', 'valuechange', 'gain', 'count') ?? 'sum';
    const periods = await columnsOf(selection);
    return new TableView(report, {
      ...selection,
      // Books without dates still get a column.
      periods: periods.length > 0 || (await selection.source.span()) ? periods : [{ begin: '', end: '' }],
      accumulation:
        request.lastOf('change', 'cumulative', 'historical') ??
        (request.has('valuechange') ? 'change' : usual),
      calculation: calculation === 'budget' || calculation === 'count' ? 'sum' : calculation,
      counts: calculation === 'count',
      ...{
        tree: request.lastOf('flat', 'tree') === 'tree',
        drop: request.count('drop'),
        empty: request.has('empty'),
        dormant: request.has('empty'),
      },
      ...{
        declared: request.has('declared'),
        invert: request.has('invert'),
        percent: request.has('percent'),
      },
      ...{
        keepsParents: request.has('no-elide'),
        byAmount: request.has('sort-amount') ? (request.has('invert') ? 'smallest' : 'largest') : undefined,
      },
      ...{ declaredOrder: report.declaredAccounts, looksZero: report.amounts.looksZero },
    });
  }

  get isBare(): boolean {
    return this.layout === 'bare';
  }

  get periods(): Period[] {
    return this.spec.periods;
  }

  /** Such as ", converted to cost". */
  get conversionText(): string {
    const { converter, calculation, accumulation } = this.spec;
    const { atCost, value } = converter.conversion;
    const isNow = /^n/.test(this.report.request.value('value') ?? '');
    const atEnds =
      calculation === 'valuechange' && accumulation !== 'historical' ? '' : ', valued at period ends';
    const valued =
      value &&
      {
        then: ', valued at posting date',
        end: atEnds,
        date: isNow ? ', current value' : `, valued at ${value.date ?? ''}`,
      }[value.when];
    return (atCost ? ', converted to cost' : '') + (valued ?? '');
  }

  /** What stands in the columns of the periods, unless only their total and average are wanted. */
  ofPeriods<Cell>(cells: Cell[]): Cell[] {
    return this.report.request.has('summary-only') && this.extras.length > 0 ? [] : cells;
  }

  textHeading(columns: string[]): GridRow {
    return [
      '',
      ...(this.isBare ? ['Commodity'] : []),
      ...this.ofPeriods(columns),
      ...this.extras.map((name) => (name === 'total' ? '  Total' : 'Average')),
    ];
  }

  cellsOf(figures: RowFigures): Amount[][] {
    return figures.cells.length === 0
      ? []
      : [...this.ofPeriods(figures.cells), ...this.extras.map((name) => figures[name])];
  }

  indented({ label, level }: Pick<TableRow, 'label' | 'level'>): string {
    return '  '.repeat(level) + label;
  }

  /** A row, or with the bare layout one for each commodity. */
  rowsOf(label: string, figures: RowFigures, isForProgram = false): GridRow[] {
    const amounts: AmountText = isForProgram ? this.report.amounts.plain : this.report.amounts;
    const cells = this.cellsOf(figures);
    if (this.isBare)
      return (cells.length > 0 ? amounts.commoditiesOf(cells) : []).map((commodity) => [
        label,
        commodity,
        ...cells.map((cell) => amounts.bare(cell, commodity)),
      ]);
    if (this.layout !== 'tall')
      return [
        [label, ...cells.map((cell) => amounts.oneLine(cell, isForProgram ? Infinity : this.widthMax))],
      ];
    const lines = cells.map((cell) => amounts.lines(cell));
    return Array.from({ length: Math.max(1, ...lines.map(({ length }) => length)) }, (_, at) => [
      label,
      ...lines.map((cell) => cell[at] ?? ''),
    ]);
  }

  htmlRow([label = '', ...cells]: GridRow, isTotal = false): string {
    const tag = isTotal ? 'th' : 'td';
    const figures = cells.map((cell, index) => {
      const extra = this.extras[index - cells.length + this.extras.length];
      const kind = isTotal ? ` col${extra ?? 'total'}` : extra ? ` row${extra}` : '';
      return element(tag, { class: `amount${kind}`, style: 'text-align:right' }, escapeHtml(cell));
    });
    return element(
      'tr',
      {},
      element(tag, { ...(!isTotal && { class: 'account' }), style: 'text-align:left' }, escapeHtml(label)) +
        figures.join(''),
    );
  }
}
