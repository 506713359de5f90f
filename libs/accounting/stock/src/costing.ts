/** Each movement of the built-in ledger says how its value follows from others, so that it can be valued again. */
import type { IsoDate } from '@counterfoil/calendar';
import type { Quantity } from '@counterfoil/money';
import { datedSort, indexName, sumName } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';

export interface Costing {
  /**
   * - `stated`: at the cost that its document gives.
   * - `average`: at the average of what is on hand.
   * - `transfer`: between warehouses, which changes no total.
   * - `undo`: a return or void, at the cost of the movement that it takes back.
   * - `added`: a further cost of a receipt, or below zero a reduction.
   * - `recount`: the change in what a count found missing or over, after a movement was entered behind it.
   * - `correction`: a change in the value of another movement.
   * - `write-off`: value that the goods on hand cannot carry, which goes to cost of sales.
   */
  rule: 'stated' | 'average' | 'transfer' | 'undo' | 'added' | 'recount' | 'correction' | 'write-off';
  /** The movement that it refers to, as `date/id/index`. */
  of?: string;
  /** It is the difference that a count found, or the void of that. */
  isCount?: true;
  /** For a count's surplus, if nothing is on hand to take an average from. */
  unitCost?: Quantity;
  /** What stands against inventory, if that is not cost of sales. */
  account?: string;
  unit?: string;
}

export interface Held {
  quantity: Quantity;
  value: Quantity;
}

export const nothingHeld: Held = { quantity: '0', value: '0' };

/** A movement of one item. Its quantity and value are negative if it goes out. */
export interface ItemMovement extends Held {
  ref: string;
  date: IsoDate;
  document: string;
  line: number;
  item: string;
  warehouse: string;
  /** Release 0.1.0 recorded none. */
  costing?: Costing;
}

export type CostedMovement = ItemMovement & { costing: Costing };

export const movementRef = (date: IsoDate, set: string, index: number): string => `${date}/${set}/${index}`;
export const dateOfRef = (ref: string): IsoDate => ref.slice(0, ref.indexOf('/'));

/** By date, and within a day in the order of entry. */
export function sortOfRef(ref: string): string {
  const [date = '', set = '', index = ''] = ref.split('/');
  return `${datedSort(date, set)}\t${index.padStart(12, '0')}`;
}

export function inOrder<Own extends { ref: string }>(movements: Own[]): Own[] {
  return movements
    .map((movement) => ({ movement, sort: sortOfRef(movement.ref) }))
    .sort((a, b) => compareText(a.sort, b.sort))
    .map(({ movement }) => movement);
}

export const monthOf = (date: IsoDate): string => date.slice(0, 7);

/** By reference, an item's movements in one month. */
export const movementsIndex = (item: string, month: string): string => indexName('movements', item, month);
/** By day, what moved an item's quantity or value across the book. */
export const itemDaysIndex = (item: string, resource: string): string => sumName('item-days', item, resource);
/** By reference, the counts of an item in a warehouse, with their voids and recounts. */
export const countsIndex = (item: string, warehouse: string): string => indexName('counts', item, warehouse);
/** By movement set, the `Arrival` of goods that were bought or received. */
export const arrivalsIndex = indexName('arrivals');

export interface Arrival {
  date: IsoDate;
  document: string;
  items: string[];
}
