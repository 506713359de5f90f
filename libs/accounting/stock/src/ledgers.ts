/** A stock ledger sums resources, such as quantity, by dimensions, such as warehouse. Only documents move it. */
import type { IsoDate } from '@counterfoil/calendar';
import { isSame, refuse } from '@counterfoil/ledger';
import { isNegative, isZero, negate, type Quantity } from '@counterfoil/money';
import {
  datedSort,
  isPositive,
  kindNameOf,
  masterColumns,
  sumName,
  type Identified,
  type IndexEntry,
  type Master,
  type MasterKind,
  type RecordKind,
} from '@counterfoil/records';
import {
  arrivalsIndex,
  countsIndex,
  itemDaysIndex,
  monthOf,
  movementRef,
  movementsIndex,
  type Arrival,
  type Costing,
  type ItemMovement,
} from './costing';

export interface StockLedger extends Master {
  dimensions: string[];
  resources: string[];
  allowsNegative?: boolean;
}

export const builtInLedger: StockLedger = {
  id: 'stock',
  name: 'Stock',
  dimensions: ['warehouse', 'item'],
  resources: ['quantity', 'value'],
};
export const usualWarehouse = 'main';

export interface StockMovement {
  ledger: string;
  /** The index of the document's line. */
  line: number;
  direction: 'in' | 'out';
  dimensions: Record<string, string>;
  resources: Record<string, Quantity>;
  comment?: string;
  /** In the built-in ledger, how its value follows from other movements. */
  costing?: Costing;
}

export interface Goods {
  line: number;
  item: string;
  warehouse?: string;
  unit?: string;
  comment?: string;
}

/** A movement of the built-in ledger, from figures that are negative if it goes out. */
export function movementOfGoods(
  { line, item, warehouse = usualWarehouse, comment }: Goods,
  quantity: Quantity,
  value: Quantity,
  costing?: Costing,
): StockMovement {
  const isOut = isNegative(isZero(quantity) ? value : quantity);
  return {
    ledger: builtInLedger.id,
    line,
    direction: isOut ? 'out' : 'in',
    comment,
    dimensions: { warehouse, item },
    resources: isOut ? { quantity: negate(quantity), value: negate(value) } : { quantity, value },
    costing,
  };
}

/** The movements of one action on a document. */
export interface MovementSet extends Identified {
  date: IsoDate;
  document: string;
  documentNumber?: string;
  /** For a cost that was billed before its goods came, the day from which it waited for them. */
  billedOn?: IsoDate;
  movements: StockMovement[];
}

export const signed = ({ direction, resources }: StockMovement, resource: string): Quantity =>
  direction === 'in' ? (resources[resource] ?? '0') : negate(resources[resource] ?? '0');

export function itemMovementsOf({ id, date, document, movements }: MovementSet): ItemMovement[] {
  return movements.flatMap((movement, index) => {
    const { ledger, line, dimensions, costing } = movement;
    if (ledger !== builtInLedger.id) return [];
    const { item = '', warehouse = usualWarehouse } = dimensions;
    const [quantity, value] = [signed(movement, 'quantity'), signed(movement, 'value')];
    return {
      ref: movementRef(date, id, index),
      date,
      document,
      line,
      item,
      warehouse,
      quantity,
      value,
      costing,
    };
  });
}

/** By day, what moved one resource at one place. */
export const daysIndex = (
  { ledger, dimensions }: Pick<StockMovement, 'ledger' | 'dimensions'>,
  resource: string,
): string => sumName('stock', ledger, JSON.stringify(Object.entries(dimensions).sort()), resource);
/** The quantity and value of an item across the book. */
export const onHandIndex = (item: string): string => sumName('on-hand', item);
/** The resources that may not go below zero. Value belongs to an item across warehouses, so no place guards it. */
export const guardedResources = (movement: StockMovement): string[] =>
  movement.ledger === builtInLedger.id ? ['quantity'] : Object.keys(movement.resources);

export const stockLedgers: MasterKind<StockLedger, 'stock-ledger'> = {
  name: 'stock-ledger',
  path: 'stock-ledgers',
  columns: (ledger) => masterColumns(ledger),
  complete(_work, ledger, before) {
    if (ledger.id === builtInLedger.id)
      refuse('invalid_stock_ledger', 'the built-in ledger cannot be changed');
    for (const field of ['dimensions', 'resources'] as const) {
      if (!ledger[field]?.length || new Set(ledger[field]).size < ledger[field].length)
        refuse('invalid_stock_ledger', 'give one or more different names', field);
      if (before !== undefined && !isSame(before[field], ledger[field]))
        refuse('invalid_stock_ledger', 'they cannot change', field);
    }
  },
};

export const movementSets: RecordKind<MovementSet, 'stock-movement'> = {
  name: 'stock-movement',
  path: 'stock-movements',
  columns: ({ id, date, document, documentNumber, movements }) => ({
    sort: datedSort(date, id),
    date,
    parent: document,
    text: [documentNumber, ...new Set(movements.flatMap(({ dimensions }) => Object.values(dimensions)))],
  }),
  indexEntries(set) {
    const { id, date, document, movements } = set;
    const goods = itemMovementsOf(set);
    const indexEntries = movements.flatMap((movement) =>
      guardedResources(movement).map((resource): IndexEntry => [
        daysIndex(movement, resource),
        date,
        signed(movement, resource),
      ]),
    );
    for (const movement of goods) {
      const { ref, item, warehouse, costing } = movement;
      for (const resource of ['quantity', 'value'] as const)
        indexEntries.push(
          [onHandIndex(item), resource, movement[resource]],
          [itemDaysIndex(item, resource), date, movement[resource]],
        );
      indexEntries.push([movementsIndex(item, monthOf(date)), ref, movement]);
      if (costing?.isCount ?? costing?.rule === 'recount')
        indexEntries.push([countsIndex(item, warehouse), ref, movement]);
    }
    const arrived = goods.filter(isArrival).map(({ item }) => item);
    if (arrived.length > 0)
      indexEntries.push([
        arrivalsIndex,
        id,
        { date, document, items: [...new Set(arrived)] } satisfies Arrival,
      ]);
    return indexEntries;
  },
};

const isArrival = ({ document, quantity, costing }: ItemMovement): boolean =>
  isPositive(quantity) &&
  (costing?.rule ?? 'stated') === 'stated' &&
  ['bill', 'order', 'stock-document'].includes(kindNameOf(document));
