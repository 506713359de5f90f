import { markShownBy, quantityOf, readNumberCell } from '@counterfoil/journal';
import type { Quantity } from '@counterfoil/money';
import { runningOrder } from './running-balance';
import type { TableLine } from './statements';
import type { Table } from './table';

function quantitiesByLine({ rows }: Table, column: number): Map<number, Quantity | undefined> {
  const numbers = rows.map(({ cells }) => readNumberCell(cells[column] ?? ''));
  const mark = markShownBy(numbers);
  return new Map(numbers.map((number, at) => [rows[at]?.line ?? 0, number && quantityOf(number, mark)]));
}

/**
 * Gives the lines that rules made the balances that their table states all the same: in a column that the amounts
 * follow exactly, or in one that repeats the closing balance on every row.
 */
export function withStatedBalances(lines: TableLine[], table: Table): TableLine[] {
  for (const column of table.named('closing')) {
    const quantities = quantitiesByLine(table, column);
    const [balance, ...others] = new Set(lines.map(({ line }) => quantities.get(line)));
    const last = runningOrder(lines).ordered.at(-1);
    if (balance !== undefined && others.length === 0)
      return lines.map((line) => (line === last ? { ...line, balance } : line));
  }
  for (const column of table.named('balance').filter((each) => !table.heading(each).is('opening'))) {
    const quantities = quantitiesByLine(table, column);
    const balanced = lines
      .map((line) => ({ ...line, balance: quantities.get(line.line) }))
      .sort((a, b) => a.line - b.line);
    if (runningOrder(balanced).breaks.length === 0) return balanced;
  }
  return lines;
}
