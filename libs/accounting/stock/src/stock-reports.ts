import type { IsoDate } from '@counterfoil/calendar';
import type { Days } from '@counterfoil/ledger';
import { add, allocate, isZero, negate, type Quantity } from '@counterfoil/money';
import { each, Minor, sum, type RecordSource } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import { isStocked, items, type Item } from './items';
import { builtInLedger, movementSets, type StockLedger } from './ledgers';
import { averageCost } from './stock-commands';

type Resources = Record<string, Quantity>;

export interface TurnoverRow extends Record<'opening' | 'in' | 'out' | 'closing', Resources> {
  dimensions: Record<string, string>;
}

export interface StockQuery extends Partial<Days> {
  /** The dimensions to keep apart. By default all. */
  by?: string[];
  where?: Record<string, string>;
}

/** Opening, in, out and closing figures. The closing ones are the stock that remains. */
export async function turnover(
  records: RecordSource,
  ledger: StockLedger,
  { from = '', to, by = ledger.dimensions, where = {} }: StockQuery,
): Promise<TurnoverRow[]> {
  const rows = new Map<string, TurnoverRow>();
  const nothing = (): Resources => Object.fromEntries(ledger.resources.map((resource) => [resource, '0']));
  for await (const { date, movements } of each(records.scan(movementSets, { to })))
    for (const { ledger: name, direction, dimensions, resources } of movements) {
      if (
        name !== ledger.id ||
        Object.entries(where).some(([dimension, value]) => dimensions[dimension] !== value)
      )
        continue;
      const key = by.map((dimension) => dimensions[dimension]).join('\t');
      const row = rows.get(key) ?? {
        dimensions: Object.fromEntries(by.map((dimension) => [dimension, dimensions[dimension] ?? ''])),
        opening: nothing(),
        in: nothing(),
        out: nothing(),
        closing: nothing(),
      };
      rows.set(key, row);
      for (const [resource, amount] of Object.entries(resources)) {
        const change = direction === 'in' ? amount : negate(amount);
        const [column, figure] = date < from ? [row.opening, change] : [row[direction], amount];
        column[resource] = add(column[resource] ?? '0', figure);
        row.closing[resource] = add(row.closing[resource] ?? '0', change);
      }
    }
  return [...rows].sort(([a], [b]) => compareText(a, b)).map(([, row]) => row);
}

export interface StockOnHand {
  items: {
    item: string;
    name: string;
    sku?: string;
    quantity: Quantity;
    value: Quantity;
    averageCost?: Quantity;
    /** Each at the item's average. */
    warehouses: { warehouse: string; quantity: Quantity; value: Quantity }[];
  }[];
  value: Quantity;
}

export async function stockOnHand(records: RecordSource, minor: Minor, to?: IsoDate): Promise<StockOnHand> {
  const places = new Map<string, TurnoverRow[]>();
  for (const row of await turnover(records, builtInLedger, { to })) {
    const { item = '' } = row.dimensions;
    places.set(item, [...(places.get(item) ?? []), row]);
  }
  const rows = (await stockedItems(records)).map(({ id, name, sku }): StockOnHand['items'][number] => {
    const own = places.get(id) ?? [];
    const held = own
      .map(({ dimensions, closing }) => ({
        warehouse: dimensions['warehouse'] ?? '',
        quantity: closing['quantity'] ?? '0',
      }))
      .filter(({ quantity }) => !isZero(quantity));
    const [quantity, value] = [
      sum(held.map((place) => place.quantity)),
      minor.sum(own.map(({ closing }) => closing['value'])),
    ];
    const values = allocate(
      value,
      held.map((place) => place.quantity),
      minor.places,
    );
    const warehouses = held.map((place, index) => ({ ...place, value: values[index] ?? minor.zero }));
    return { item: id, name, sku, quantity, value, averageCost: averageCost(value, quantity), warehouses };
  });
  return { items: rows, value: minor.sum(rows.map(({ value }) => value)) };
}

export async function stockedItems(records: RecordSource): Promise<Item[]> {
  const found: Item[] = [];
  for await (const item of each(records.scan(items))) if (isStocked(item)) found.push(item);
  return found;
}
