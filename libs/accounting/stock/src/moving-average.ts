/**
 * What each movement of one item should be worth, from the movements in date order and nothing else.
 *
 * Goods leave at the average of what is on hand at that moment. A cost that becomes known later, such as freight,
 * counts as if it had come with the goods: the movements since are valued again, and the differences bear the date on
 * which it became known. So no figure depends on the order in which the days were entered.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { add, isNegative, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { addTo, exceeds, isPositive, sum, type Minor } from '@counterfoil/records';
import { nothingHeld, type CostedMovement, type Held } from './costing';

/** What a movement lacks of its right value from a date on. */
export interface Correction {
  date: IsoDate;
  /** A `correction` changes the movement's own value, and a `write-off` that of the goods which it left on hand. */
  rule: 'correction' | 'write-off';
  of: CostedMovement;
  value: Quantity;
}

/** A movement of goods, as it is valued so far. */
interface Step {
  movement: CostedMovement;
  quantity: Quantity;
  position: number;
  undoes?: Step;
  undoneBy: Step[];
  added: Quantity;
  value: Quantity;
  writeOff: Quantity;
  after: Held;
  /** The last stock that had an average. */
  lastHeld?: Held;
}

/** `movements` are in order, and hold all that they refer to. `opening` is what was on hand before them. */
export function correctionsOf(opening: Held, movements: CostedMovement[], minor: Minor): Correction[] {
  const byRef = new Map(movements.map((movement) => [movement.ref, movement]));
  const steps = stepsOf(movements);
  const valuation = new Valuation(opening, minor);
  const corrections: Correction[] = [];
  const note = (date: IsoDate, rule: Correction['rule'], of: CostedMovement, value: Quantity): void => {
    if (!isZero(value)) corrections.push({ date, rule, of, value });
  };
  for (const [date, own] of byDay(movements)) {
    let first = valuation.steps.length;
    for (const movement of own) {
      const { rule, of = '' } = movement.costing;
      const receipt = rule === 'added' ? steps.get(of) : undefined;
      if (receipt !== undefined) {
        receipt.added = add(receipt.added, movement.value);
        first = Math.min(first, receipt.position);
      }
      if (rule === 'transfer' || rule === 'recount') continue;
      const isOwn = steps.has(movement.ref) || rule === 'correction' || receipt !== undefined;
      const subject = steps.has(movement.ref) ? movement : (byRef.get(of) ?? movement);
      note(date, isOwn ? 'correction' : 'write-off', subject, negate(movement.value));
    }
    valuation.append(own.flatMap(({ ref }) => steps.get(ref) ?? []));
    for (const step of valuation.steps.slice(first)) {
      const { value, writeOff } = step;
      valuation.value(step);
      note(date, 'correction', step.movement, subtract(step.value, value));
      note(date, 'write-off', step.movement, subtract(step.writeOff, writeOff));
    }
  }
  return netted(corrections);
}

/** One for each movement, rule and date, in date order. Those dated before `earliest` move to that day. */
export function netted(corrections: Correction[], earliest: IsoDate = ''): Correction[] {
  const totals = new Map<string, Correction>();
  for (const correction of corrections) {
    const date = correction.date < earliest ? earliest : correction.date;
    const key = `${date} ${correction.rule} ${correction.of.ref}`;
    totals.set(key, { ...correction, date, value: add(totals.get(key)?.value ?? '0', correction.value) });
  }
  return [...totals.values()].filter(({ value }) => !isZero(value));
}

function byDay(movements: CostedMovement[]): Map<IsoDate, CostedMovement[]> {
  const days = new Map<IsoDate, CostedMovement[]>();
  for (const movement of movements) {
    const own = days.get(movement.date) ?? [];
    own.push(movement);
    days.set(movement.date, own);
  }
  return days;
}

function stepsOf(movements: CostedMovement[]): Map<string, Step> {
  const recounted = new Map<string, Quantity>();
  for (const { costing, quantity } of movements)
    if (costing.rule === 'recount') addTo(recounted, costing.of ?? '', quantity);
  const steps = new Map<string, Step>();
  for (const movement of movements) {
    const { rule, of = '' } = movement.costing;
    if (rule !== 'stated' && rule !== 'average' && rule !== 'undo') continue;
    const step: Step = {
      movement,
      quantity: add(movement.quantity, recounted.get(movement.ref) ?? '0'),
      position: Infinity,
      undoes: rule === 'undo' ? steps.get(of) : undefined,
      undoneBy: [],
      added: '0',
      value: '0',
      writeOff: '0',
      after: nothingHeld,
    };
    step.undoes?.undoneBy.push(step);
    steps.set(movement.ref, step);
  }
  return steps;
}

class Valuation {
  readonly steps: Step[] = [];
  private quantity: Quantity;

  constructor(
    private readonly opening: Held,
    private readonly minor: Minor,
  ) {
    this.quantity = opening.quantity;
  }

  /** A day's steps count in the order of their entry, but goods cannot leave before they have come. */
  append(day: Step[]): void {
    const isReady = ({ quantity, undoes }: Step): boolean =>
      undoes?.position !== Infinity && !isNegative(add(this.quantity, quantity));
    const waiting = [...day];
    while (waiting.length > 0)
      for (const step of waiting.splice(Math.max(0, waiting.findIndex(isReady)), 1)) {
        step.position = this.steps.push(step) - 1;
        this.quantity = add(this.quantity, step.quantity);
      }
  }

  value(step: Step): void {
    const { quantity, undoes, position, movement } = step;
    const before = this.heldBefore(position);
    step.lastHeld = isPositive(before.quantity) ? before : this.steps[position - 1]?.lastHeld;
    step.value = add(this.ownValue(step, before), step.added);
    // Taking back a return restores what the return wrote off.
    const restored = undoes?.undoes ? this.minor.share(undoes.writeOff, quantity, undoes.quantity) : '0';
    const held = {
      quantity: add(before.quantity, quantity),
      value: sum([before.value, step.value, isZero(quantity) ? '0' : restored]),
    };
    const isReturn = undoes !== undefined || (movement.costing.rule !== 'average' && isNegative(quantity));
    const value = isZero(held.quantity)
      ? '0'
      : isNegative(held.quantity)
        ? held.value
        : isReturn && !isZero(quantity)
          ? this.withinCosts(held, position)
          : held.value;
    step.after = { ...held, value: isPositive(held.quantity) && isNegative(value) ? '0' : value };
    step.writeOff = subtract(step.after.value, add(before.value, step.value));
  }

  private heldBefore(position: number): Held {
    return this.steps[position - 1]?.after ?? this.opening;
  }

  private ownValue({ movement, quantity, undoes, position, lastHeld }: Step, before: Held): Quantity {
    const { minor } = this;
    if (isZero(quantity)) return '0';
    if (undoes !== undefined) {
      const left = leftOf(undoes, position);
      return minor.share(left.value, quantity, left.quantity);
    }
    const { rule, unitCost } = movement.costing;
    if (rule !== 'average') return movement.value;
    if (unitCost !== undefined && isPositive(quantity) && !isPositive(before.quantity))
      return minor.times(quantity, unitCost);
    const basis = lastHeld ?? movement;
    return minor.share(basis.value, quantity, basis.quantity);
  }

  /**
   * Goods go back at their own cost, which may leave the rest worth less than the cheapest of them, or more than the
   * dearest. The receipts that count are those since the stock was last empty, unless they have wholly gone back.
   */
  private withinCosts(held: Held, position: number): Quantity {
    let [cheapest, dearest]: (Quantity | undefined)[] = [];
    let earliest = position;
    for (let at = position; at >= 0; at--) {
      const step = this.steps[at];
      if (step === undefined || (at < earliest && isZero(step.after.quantity))) break;
      if (!isPositive(step.quantity)) continue;
      // Goods that came back may be from a receipt before the stock was last empty.
      if (step.undoes !== undefined) earliest = Math.min(earliest, originOf(step).position);
      if (step.undoes !== undefined || !isPositive(leftOf(step, position + 1).quantity)) continue;
      // Goods that came in at the average have no cost of their own.
      if (step.movement.costing.rule === 'average' && isPositive(this.heldBefore(at).quantity)) continue;
      const worth = this.minor.share(step.value, held.quantity, step.quantity);
      if (cheapest === undefined || exceeds(cheapest, worth)) cheapest = worth;
      if (dearest === undefined || exceeds(worth, dearest)) dearest = worth;
      if (!exceeds(cheapest, held.value) && !exceeds(held.value, dearest)) return held.value;
    }
    return (cheapest !== undefined && exceeds(cheapest, held.value) ? cheapest : dearest) ?? held.value;
  }
}

const originOf = (step: Step): Step => (step.undoes === undefined ? step : originOf(step.undoes));

/** What has not been taken back of a step before a position. */
function leftOf(step: Step, position: number): Held {
  const parts = [
    step,
    ...step.undoneBy.filter((own) => own.position < position).map((own) => leftOf(own, position)),
  ];
  return {
    quantity: sum(parts.map(({ quantity }) => quantity)),
    value: sum(parts.map(({ value }) => value)),
  };
}
