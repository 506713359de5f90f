/** A stock ledger sums resources, such as quantity, by dimensions, such as warehouse. Only documents move it. */
import type { IsoDate } from '@counterfoil/calendar';
import { isSame, refuse } from '@counterfoil/ledger';
import { negate, type Quantity } from '@counterfoil/money';
import {
  datedSort,
  masterColumns,
  sumName,
  type Identified,
  type IndexEntry,
  type Master,
  type MasterKind,
  type RecordKind,
} from '@counterfoil/records';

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
}

/** The movements of one action on a document. */
export interface MovementSet extends Identified {
  date: IsoDate;
  document: string;
  documentNumber?: string;
  movements: StockMovement[];
}

export const signed = ({ direction, resources }: StockMovement, resource: string): Quantity =>
  direction === 'in' ? (resources[resource] ?? '0') : negate(resources[resource] ?? '0');

/** By day, what moved one resource at one place. */
export const daysIndex = (
  { ledger, dimensions }: Pick<StockMovement, 'ledger' | 'dimensions'>,
  resource: string,
): string => sumName('stock', ledger, JSON.stringify(Object.entries(dimensions).sort()), resource);
/** The quantity and value of an item across the book. */
export const onHandIndex = (item: string): string => sumName('on-hand', item);
/**
 * The resources that may not go below zero. Value is averaged across warehouses, so one warehouse's value may
 * be negative.
 */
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
  indexEntries: ({ date, movements }) =>
    movements.flatMap((movement) => [
      ...guardedResources(movement).map((resource): IndexEntry => [
        daysIndex(movement, resource),
        date,
        signed(movement, resource),
      ]),
      ...(movement.ledger === builtInLedger.id ? builtInLedger.resources : []).map((resource): IndexEntry => [
        onHandIndex(movement.dimensions['item'] ?? ''),
        resource,
        signed(movement, resource),
      ]),
    ]),
};
