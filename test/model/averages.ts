/** The two moving averages. Each is worked out from the first movement, with all that is known by the day. */
import { abs, max, min, minorOf, round, share, total } from './arithmetic';

/**
 * A movement has a `quantity`, and either its own `cost()`, or the movement that it `takesBack`, or else the average.
 * `bound` is how far rounding may move the value: the rules do not say how a late cost is rounded.
 */
export function stockOf(movements, home) {
  const held = { quantity: 0n, value: 0n, bound: 0n, cheapest: undefined, dearest: undefined };
  const values = new Map();
  /** The receipts that the goods on hand may be from, and for each movement those that it found. */
  let lots = [];
  const lotsBefore = new Map();
  for (const movement of movements.filter(({ isTransfer }) => !isTransfer)) {
    const { quantity, cost, takesBack, order } = movement;
    const roundings =
      (movement.roundings ?? 0n) + (movement.addedRoundings?.() ?? 0n) + 2n * BigInt(order?.credits ?? 0);
    const value = cost
      ? cost()
      : takesBack
        ? share(values.get(takesBack), quantity, takesBack.quantity)
        : round(share(held.value, quantity, held.quantity), home);
    values.set(movement, value);
    held.quantity += quantity;
    held.value += value;
    held.bound += (roundings + (takesBack || held.bound > 0n ? 1n : 0n)) * minorOf(home);
    lotsBefore.set(movement, lots);
    if (cost && quantity > 0n) lots = [...lots, { movement, unitCost: value / quantity, quantity }];
    else if (takesBack && quantity > 0n) lots = [...new Set([...lots, ...lotsBefore.get(takesBack)])];
    // Goods that have all gone back to their vendor no longer say what the rest may cost.
    for (const lot of lots)
      if ([takesBack, takesBack?.takesBack].includes(lot.movement)) lot.quantity += quantity;
    const unitCosts = lots.flatMap((lot) => (lot.quantity > 0n ? lot.unitCost : []));
    if (quantity > 0n && (cost || takesBack)) {
      held.cheapest = min(value / quantity, held.cheapest ?? value / quantity);
      held.dearest = max(value / quantity, held.dearest ?? value / quantity);
    }
    if (held.quantity === 0n) [held.value, lots] = [0n, []];
    else if ((takesBack || (cost && quantity < 0n)) && unitCosts.length > 0) {
      const [least, most] = [min, max].map((extreme) => unitCosts.reduce(extreme) * held.quantity);
      held.value = min(max(held.value, least), most);
    }
  }
  return held.quantity === 0n ? { ...held, bound: 0n } : held;
}

/**
 * Money leaves at its share of the carried value. A day has no order: what adds to the balance comes first, and what
 * takes from it is one movement. What goes past zero starts a new balance.
 */
export function carriedBy(movements, home) {
  let [held, carried] = [0n, 0n];
  for (const date of new Set(movements.map((movement) => movement.date))) {
    const ofDay = movements.filter((movement) => movement.date === date);
    const isDebt = (held || total(ofDay, ({ quantity }) => quantity)) < 0n;
    const [added, taken] = [isDebt, !isDebt].map((isOut) => {
      const own = ofDay.filter(({ quantity }) => quantity < 0n === isOut);
      return { quantity: total(own, ({ quantity }) => quantity), value: total(own, ({ value }) => value) };
    });
    held += added.quantity;
    carried += added.value;
    if (abs(taken.quantity) <= abs(held)) carried += round(share(carried, taken.quantity, held), home);
    else carried = round(share(taken.value, held + taken.quantity, taken.quantity), home);
    held += taken.quantity;
  }
  return { held, carried };
}
