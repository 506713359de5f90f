/** The layout that the balance and budget tables share. */
import { csvText, gridText, transposed, type GridRow } from './grid';
import { spanText } from './period-text';
import type { TableView } from './table-view';
import { dropParts, type TableRow } from './tables/table-rows';

export function turnedCsv(rows: GridRow[]): string {
  const [names = [], ...rest] = transposed(rows);
  return csvText([names], [...names.keys()]) + csvText(rest, []);
}

export const fullName = ({ account }: Pick<TableRow, 'account'>, { spec }: TableView): string =>
  dropParts(account, spec.drop ?? 0);

/** A heading, rows and totals, turned if the options ask. */
export function titledGrid(
  title: string,
  [heading = [], ...body]: GridRow[],
  foot: GridRow[],
  view: TableView,
): string {
  const { request } = view.report;
  const [top = [], ...turned] = transposed([heading, ...body, ...foot]);
  const grid = request.has('transpose')
    ? { rows: [top, 'double' as const, ...turned], lastApart: foot.length }
    : {
        rows: [heading, 'double' as const, ...body, ...(view.hasTotals ? ['single' as const, ...foot] : [])],
        hasCommodities: view.isBare,
      };
  return `${title} in ${spanText(view.periods)}${view.conversionText}:\n\n${gridText(grid, request.isOn('pretty'))}`;
}
