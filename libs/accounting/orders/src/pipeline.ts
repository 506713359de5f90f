import { isZero, multiply, subtract, type Quantity } from '@counterfoil/money';
import { each, Minor, sum, type RecordSource } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import { lineStatuses, orders, type LineStatus } from './order';

export interface PipelineRow {
  status: LineStatus;
  item: string;
  name: string;
  quantity: Quantity;
  value: Quantity;
}

/** The lines of approved orders. What has come of a line counts as received, and the rest by its status. */
export async function pipeline(records: RecordSource): Promise<PipelineRow[]> {
  const rows = new Map<string, PipelineRow>();
  for await (const { lines, currency, bookCurrency = currency, rate = '1' } of each(
    records.scan(orders, { states: ['approved'] }),
  ))
    for (const { item, description: name, status = 'not-ordered', quantity, received, unitCost } of lines)
      for (const [own, amount] of [
        ['received', received],
        [status, subtract(quantity, received)],
      ] as const) {
        if (isZero(amount)) continue;
        const key = `${lineStatuses.indexOf(own)}\t${item}`;
        const before = rows.get(key);
        const value = new Minor(bookCurrency).times(amount, multiply(unitCost, rate));
        rows.set(key, {
          status: own,
          item,
          name,
          quantity: sum([before?.quantity, amount]),
          value: sum([before?.value, value]),
        });
      }
  return [...rows].sort(([a], [b]) => compareText(a, b)).map(([, row]) => row);
}
