import { Sum } from '@counterfoil/money';
import { Bag, holdingKey, holdingsOf, isHolding, placesOf, type Holding, type Value } from './value';

interface Part {
  first: Holding;
  sum: Sum;
  places: number;
  current: Holding | undefined;
}

/** Adds up values in place. Sequences are added item by item. */
export class Tally {
  private readonly parts = new Map<string, Part>();
  private items: Tally[] | undefined;

  add(value: Value): this {
    if (isHolding(value)) this.addHolding(value);
    else if (Array.isArray(value)) {
      for (const [index, item] of value.entries()) ((this.items ??= [])[index] ??= new Tally()).add(item);
    } else if (value !== 0n) for (const holding of holdingsOf(value)) this.addHolding(holding);
    return this;
  }

  /** One commodity stays an amount even at zero. Of several, those at zero drop out. */
  get value(): Value {
    if (this.items !== undefined) return this.items.map((item) => item.value);
    const holdings: Holding[] = [];
    for (const part of this.parts.values()) {
      if (part.sum.sign === 0 && this.parts.size > 1) continue;
      const { commodity, lot, unrounded } = part.first;
      holdings.push(
        (part.current ??= { quantity: part.sum.quantity, commodity, lot, places: part.places, unrounded }),
      );
    }
    return holdings.length > 1 ? new Bag(holdings) : (holdings[0] ?? 0n);
  }

  private addHolding(holding: Holding): void {
    const key = holdingKey(holding);
    let part = this.parts.get(key);
    if (part === undefined)
      this.parts.set(key, (part = { first: holding, sum: new Sum(), places: 0, current: undefined }));
    part.sum.add(holding.quantity);
    part.places = Math.max(part.places, placesOf(holding));
    part.current = undefined;
  }
}

/** Changes every holding in a value, and adds up those that then coincide. */
export function mapHoldings(value: Value, change: (holding: Holding) => Value): Value {
  if (isHolding(value)) return change(value);
  if (Array.isArray(value)) return value.map((item) => mapHoldings(item, change));
  if (!(value instanceof Bag)) return value;
  const changed = value.parts.map(change);
  if (changed.every((part, index) => part === value.parts[index])) return value;
  return changed.reduce((tally: Tally, part) => tally.add(part), new Tally()).value;
}
