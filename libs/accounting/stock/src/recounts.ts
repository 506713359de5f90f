/**
 * A count says what was there on its day. A movement that is entered behind it changes what it found missing or over,
 * and not what is on hand after it.
 */
import { isZero, negate, type Quantity } from '@counterfoil/money';
import { addTo, sum, type UnitOfWork } from '@counterfoil/records';
import { countsIndex, inOrder, type ItemMovement } from './costing';

const countsAt = (work: UnitOfWork, { item, warehouse }: ItemMovement): ItemMovement[] => [
  ...work.index<ItemMovement>(countsIndex(item, warehouse)).values(),
];

/** For each count or void of a count that these new movements lie behind, how its quantity changes. */
export function recountsAfter(work: UnitOfWork, movements: ItemMovement[]): [ItemMovement, Quantity][] {
  const changes = new Map<ItemMovement, Quantity>();
  for (const movement of movements.filter(({ quantity }) => !isZero(quantity))) {
    const later = countsAt(work, movement).filter(
      ({ date, costing }) => date > movement.date && costing?.isCount,
    );
    // The first count takes up the quantity. If it is void, it hands it on from then.
    let holder: ItemMovement | undefined;
    for (const count of inOrder(later)) {
      const voided = count.costing?.of;
      if (holder === undefined && voided === undefined) {
        addTo(changes, count, negate(movement.quantity));
        holder = count;
      } else if (voided !== undefined && voided === holder?.ref) {
        addTo(changes, count, movement.quantity);
        holder = undefined;
      }
    }
  }
  return [...changes].filter(([, quantity]) => !isZero(quantity));
}

/** What a count has found missing or over, with its recounts. */
export function countedDifference(work: UnitOfWork, count: ItemMovement): Quantity {
  const recounts = countsAt(work, count).filter(
    ({ costing }) => costing?.rule === 'recount' && costing.of === count.ref,
  );
  return sum([count, ...recounts].map(({ quantity }) => quantity));
}
