/** The balance report of one period, a line for each account, by the user's format or the usual one. */
import type { Amount } from '@counterfoil/money';
import { alignLeft, alignRight, displayWidth, InputError, quoted } from '@counterfoil/text';
import { columnWidths, fit } from './grid';
import type { TableView } from './table-view';
import type { PeriodTable } from './tables/period-table';
import type { TableRow } from './tables/table-rows';

type Part = string | { field: string; isLeft: boolean; min?: number; max?: number };
type Named = Pick<TableRow, 'label' | 'level'>;

const usualFormat = '%20(total)  %2(depth_spacer)%-(account)';
const usualRuleWidth = 20;
const nameless: Named = { label: '', level: 0 };

export function balanceLines({ rows, totals }: PeriodTable, view: TableView): string {
  if (view.isBare) return bareLines(rows, totals.cells[0] ?? [], view);
  const written = view.report.request.value('format');
  const [, anchor = '_', rest = ''] = /^(?:%([_^,]))?(.*)$/s.exec(written ?? usualFormat) ?? [];
  const parts = parseFormat(rest);
  const textOf = (row: Named, cell: Amount[]): string => {
    const blocks = parts.map((part) =>
      blockOf(
        part,
        row,
        anchor === ',' ? [view.report.amounts.oneLine(cell)] : view.report.amounts.lines(cell),
      ),
    );
    const height = Math.max(1, ...blocks.map(({ length }) => length));
    const lines = Array.from({ length: height }, (_, at) =>
      blocks
        .map(
          (block) =>
            block[anchor === '_' ? at - height + block.length : at] ??
            ' '.repeat(displayWidth(block[0] ?? '')),
        )
        .join(''),
    );
    return `${lines.join('\n')}\n`;
  };
  const body = rows.map((row) => textOf(row, row.cells[0] ?? [])).join('');
  if (!view.hasTotals) return body;
  const widest = columnWidths(
    rows.map((row) =>
      parts.map((part) => blockOf(part, row, [view.report.amounts.oneLine(row.cells[0] ?? [])])[0] ?? ''),
    ),
  );
  const ruleWidth = written === undefined ? usualRuleWidth : widest.reduce((sum, width) => sum + width, 0);
  return `${body}${'-'.repeat(ruleWidth)}\n${textOf(nameless, totals.cells[0] ?? [])}`;
}

function blockOf(part: Part, { label, level }: Named, amounts: string[]): string[] {
  if (typeof part === 'string') return [part];
  const { field, min, max } = part;
  if (field === 'depth_spacer') return [' '.repeat(Math.min(level * (min ?? 1), max ?? Infinity))];
  const lines =
    field === 'total'
      ? amounts.map((text) => (displayWidth(text) > (max ?? Infinity) ? fit('1 more..', max ?? 0) : text))
      : [[...label].slice(0, max).join('')];
  const width = Math.max(...lines.map(displayWidth));
  return lines.map((line) => (part.isLeft ? alignLeft : alignRight)(alignRight(line, width), min ?? 0));
}

function parseFormat(format: string): Part[] {
  return [
    ...format
      .replaceAll('\\n', '\n')
      .matchAll(/%(-?)(\d{0,3})(?:\.(\d{1,3}))?\((account|total|depth_spacer)\)|%%?|[^%]+/g),
  ].map(([text, left, min, max, field]): Part => {
    if (text === '%')
      throw new InputError(
        `the format ${quoted(format)} may only have the fields %(account), %(total) and %(depth_spacer)`,
      );
    if (field === undefined) return text === '%%' ? '%' : text;
    return {
      field,
      isLeft: left === '-',
      min: min ? Number(min) : undefined,
      max: max ? Number(max) : undefined,
    };
  });
}

function bareLines(rows: TableRow[], total: Amount[], view: TableView): string {
  const { amounts } = view.report;
  const linesOf = (row: Named, cell: Amount[]): string[][] =>
    amounts
      .commoditiesOf([cell])
      .map((commodity, at, all) => [
        amounts.bare(cell, commodity),
        commodity,
        at === all.length - 1 ? row.label : '',
      ]);
  const body = rows.flatMap((row) => linesOf(row, row.cells[0] ?? []));
  const foot = view.hasTotals ? linesOf(nameless, total) : [];
  const [numbers = 0, symbols = 0, names = 0] = columnWidths([...body, ...foot]);
  const textOf = ([number = '', symbol = '', name = '']: string[]): string =>
    ` ${alignRight(number, numbers)}  ${alignLeft(symbol, symbols)}  ${alignLeft(name, names)} \n`;
  return [...body.map(textOf), view.hasTotals ? ` ${'-'.repeat(numbers)} \n` : '', ...foot.map(textOf)].join(
    '',
  );
}
