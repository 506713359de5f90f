import type { IsoDate } from '@counterfoil/calendar';
import type { Days } from '@counterfoil/ledger';
import {
  add,
  allocate,
  decimalPlaces,
  isNegative,
  isZero,
  negate,
  subtract,
  type Quantity,
} from '@counterfoil/money';
import { each, Minor, sum, type RecordSource } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import { isStocked, items, type Item } from './items';
import { builtInLedger, movementSets, type StockLedger } from './ledgers';
import { averageCost } from './stock-commands';
import { summedGoods } from './stock-lines';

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
  const places = new Map<string, TurnoverRow>();
  const summed = ledger.id === builtInLedger.id ? await summedGoods(records, from, to) : undefined;
  for await (const { date, movements } of summed ?? each(records.scan(movementSets, { to })))
    for (const { ledger: name, direction, dimensions, resources } of movements) {
      if (name !== ledger.id) continue;
      const row = rowIn(places, ledger, ledger.dimensions, dimensions);
      for (const [resource, amount] of Object.entries(resources)) {
        const change = direction === 'in' ? amount : negate(amount);
        const [column, figure] = date < from ? [row.opening, change] : [row[direction], amount];
        column[resource] = add(column[resource] ?? '0', figure);
        row.closing[resource] = add(row.closing[resource] ?? '0', change);
      }
    }
  if (ledger.id === builtInLedger.id) for (const own of byItem(sorted(places)).values()) shareValue(own);
  const rows = new Map<string, TurnoverRow>();
  for (const place of places.values()) {
    if (Object.entries(where).some(([dimension, value]) => place.dimensions[dimension] !== value)) continue;
    const row = rowIn(rows, ledger, by, place.dimensions);
    for (const column of ['opening', 'in', 'out', 'closing'] as const)
      for (const [resource, amount] of Object.entries(place[column]))
        row[column][resource] = add(row[column][resource] ?? '0', amount);
  }
  return sorted(rows);
}

const sorted = (rows: Map<string, TurnoverRow>): TurnoverRow[] =>
  [...rows].sort(([a], [b]) => compareText(a, b)).map(([, row]) => row);

function rowIn(
  rows: Map<string, TurnoverRow>,
  { resources }: StockLedger,
  by: string[],
  dimensions: Record<string, string>,
): TurnoverRow {
  const key = by.map((dimension) => dimensions[dimension]).join('\t');
  const nothing = (): Resources => Object.fromEntries(resources.map((resource) => [resource, '0']));
  const row = rows.get(key) ?? {
    dimensions: Object.fromEntries(by.map((dimension) => [dimension, dimensions[dimension] ?? ''])),
    opening: nothing(),
    in: nothing(),
    out: nothing(),
    closing: nothing(),
  };
  rows.set(key, row);
  return row;
}

function byItem(rows: TurnoverRow[]): Map<string, TurnoverRow[]> {
  const places = new Map<string, TurnoverRow[]>();
  for (const row of rows) {
    const { item = '' } = row.dimensions;
    places.set(item, [...(places.get(item) ?? []), row]);
  }
  return places;
}

/**
 * An item has one average, so each warehouse is worth its quantity's share, whatever its own goods cost. The value that
 * this shifts between warehouses counts as in and out.
 */
function shareValue(places: TurnoverRow[]): void {
  if (places.length < 2) return;
  for (const column of ['opening', 'closing'] as const) {
    const total = sum(places.map((row) => row[column]['value']));
    const quantities = places.map((row) => row[column]['quantity'] ?? '0');
    const values = allocate(total, quantities, decimalPlaces(total));
    for (const [index, row] of places.entries()) row[column]['value'] = values[index] ?? '0';
  }
  for (const row of places) {
    const value = (column: Exclude<keyof TurnoverRow, 'dimensions'>): Quantity => row[column]['value'] ?? '0';
    const shift = subtract(add(value('closing'), value('out')), add(value('opening'), value('in')));
    if (isNegative(shift)) row.out['value'] = subtract(value('out'), shift);
    else if (!isZero(shift)) row.in['value'] = add(value('in'), shift);
  }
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
  const places = byItem(await turnover(records, builtInLedger, { to }));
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
