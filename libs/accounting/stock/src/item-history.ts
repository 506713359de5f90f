/** Reads as little of an item's past as it takes to value its movements again from a date. */
import type { IsoDate } from '@counterfoil/calendar';
import { add, isNegative, isZero, subtract, type Quantity } from '@counterfoil/money';
import { bills, creditNotes, tradesOn } from '@counterfoil/open-items';
import { kindNameOf, recordIndex, sum, usualAccount, type UnitOfWork } from '@counterfoil/records';
import {
  dateOfRef,
  inOrder,
  itemDaysIndex,
  monthOf,
  movementsIndex,
  type CostedMovement,
  type Held,
  type ItemMovement,
} from './costing';
import { onHandIndex } from './ledgers';
import { withCosting } from './released-costing';
import { stockDocuments } from './stock-document';

export const indexesOfItem = (item: string): string[] => [
  onHandIndex(item),
  itemDaysIndex(item, 'quantity'),
  itemDaysIndex(item, 'value'),
];

/** What is on hand without the days that `isLeftOut` names. It is summed backwards, as most questions are about today. */
export function heldWithout(work: UnitOfWork, item: string, isLeftOut: (day: IsoDate) => boolean): Held {
  const held = (resource: string): Quantity => {
    let total = work.index<Quantity>(onHandIndex(item)).get(resource) ?? '0';
    for (const [day, change] of work.index<Quantity>(itemDaysIndex(item, resource)))
      if (isLeftOut(day)) total = subtract(total, change);
    return total;
  };
  return { quantity: held('quantity'), value: held('value') };
}

export const daysOfItem = (work: UnitOfWork, item: string): IsoDate[] => [
  ...work.index(itemDaysIndex(item, 'quantity')).keys(),
];

/** Only release 0.1.0 could leave stock so. */
export const isMisvalued = ({ quantity, value }: Held): boolean =>
  isNegative(value) || (isZero(quantity) && !isZero(value));

export interface ItemHistory {
  opening: Held;
  movements: CostedMovement[];
}

/** By item, its movements from the date that is given or, where those refer to earlier ones, from there. */
export function historiesFrom(work: UnitOfWork, dates: Map<string, IsoDate>): Map<string, ItemHistory> {
  const starts = new Map(dates);
  const found = new Map<string, ItemMovement[]>();
  work.need({ indexes: [...starts.keys()].flatMap(indexesOfItem) });
  while (found.size < starts.size) {
    const unread = [...starts].filter(([item]) => !found.has(item));
    work.need({ indexes: unread.flatMap(([item, start]) => monthIndexes(work, item, start)) });
    for (const [item, start] of unread) {
      const movements = monthIndexes(work, item, start)
        .flatMap((name) => [...work.index<ItemMovement>(name).values()])
        .filter(({ date }) => date >= start);
      const needed = startFor(work, item, start, movements);
      if (needed < start) starts.set(item, needed);
      else found.set(item, inOrder(movements));
    }
  }
  needDocuments(work, [...found.values()].flat());
  const adjustments = usualAccount(work.catalog, 'stock-adjustments');
  return new Map(
    Array.from(found, ([item, movements]) => [
      item,
      {
        opening: heldWithout(work, item, (day) => day >= (starts.get(item) ?? '')),
        movements: withCosting(movements, (kind, id) => work.get(kind, id), adjustments),
      },
    ]),
  );
}

function monthIndexes(work: UnitOfWork, item: string, start: IsoDate): string[] {
  const months = new Set(daysOfItem(work, item).flatMap((day) => (day >= start ? monthOf(day) : [])));
  return Array.from(months, (month) => movementsIndex(item, month));
}

function startFor(work: UnitOfWork, item: string, start: IsoDate, movements: ItemMovement[]): IsoDate {
  let earliest = start;
  let hasReturn = false;
  for (const { costing, quantity } of movements) {
    if (costing === undefined) return '';
    const referred = costing.of === undefined ? start : dateOfRef(costing.of);
    if (referred < earliest) earliest = referred;
    hasReturn ||= costing.rule === 'undo' || (costing.rule === 'stated' && isNegative(quantity));
  }
  if (isMisvalued(heldWithout(work, item, (day) => day >= earliest))) return '';
  return hasReturn ? lastEmptyMorning(work, item, earliest) : earliest;
}

/** The latest day up to the date that began with nothing on hand. A return is held to the costs since then. */
function lastEmptyMorning(work: UnitOfWork, item: string, date: IsoDate): IsoDate {
  const changes = work.index<Quantity>(itemDaysIndex(item, 'quantity'));
  let [morning, quantity] = ['', sum([])];
  for (const day of [...changes.keys()].filter((own) => own <= date).sort()) {
    if (isZero(quantity)) morning = day;
    quantity = add(quantity, changes.get(day) ?? '0');
  }
  return morning;
}

/** Fetches together the documents that `withCosting` looks up. */
function needDocuments(work: UnitOfWork, movements: ItemMovement[]): void {
  const ids = [...new Set(movements.flatMap(({ costing, document }) => (costing ? [] : document)))];
  const idsOf = ({ name }: { name: string }): string[] => ids.filter((id) => kindNameOf(id) === name);
  work.need({
    indexes: [stockDocuments, bills, creditNotes].flatMap((kind) =>
      idsOf(kind).map((id) => recordIndex(kind.name, id)),
    ),
  });
  const notes = idsOf(creditNotes).flatMap((id) => work.get(creditNotes, id) ?? []);
  work.need({ indexes: notes.map(({ side, document = '' }) => recordIndex(tradesOn(side).name, document)) });
}
