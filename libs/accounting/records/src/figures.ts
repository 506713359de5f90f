/** Arithmetic on the money and quantities of documents. */
import { refuse } from '@counterfoil/ledger';
import {
  add,
  decimalPlaces,
  isNegative,
  isZero,
  minorPlaces,
  negate,
  proportion,
  subtract,
  Sum,
  tidy,
  withPlaces,
  type Quantity,
} from '@counterfoil/money';

export function sum(terms: Iterable<Quantity | undefined>, start: Quantity = '0'): Quantity {
  const total = new Sum().add(start);
  for (const term of terms) if (term !== undefined) total.add(term);
  return total.quantity;
}

export const isPositive = (quantity: Quantity): boolean => !isZero(quantity) && !isNegative(quantity);
export const exceeds = (left: Quantity, right: Quantity): boolean => isPositive(subtract(left, right));
export const equals = (left: Quantity, right: Quantity): boolean =>
  left === right || isZero(subtract(left, right));
export const least = (left: Quantity, right: Quantity): Quantity => (exceeds(left, right) ? right : left);
export const at = (list: Quantity[] | undefined, index: number): Quantity => list?.[index] ?? '0';

/** `wanted`, capped at `room`. Zero if their signs differ. */
export function upTo(wanted: Quantity, room: Quantity): Quantity {
  if (isNegative(wanted)) return isNegative(room) ? negate(least(negate(wanted), negate(room))) : '0';
  return isNegative(room) ? '0' : least(wanted, room);
}

export function addTo<Key>(totals: Map<Key, Quantity>, key: Key, quantity: Quantity): void {
  totals.set(key, add(totals.get(key) ?? '0', quantity));
}

/** The minor unit of one currency. */
export class Minor {
  readonly places: number;
  readonly zero: Quantity;

  constructor(readonly currency: string) {
    this.places = minorPlaces(currency);
    this.zero = this.shown('0');
  }

  shown(quantity: Quantity): Quantity {
    return withPlaces(tidy(quantity), this.places);
  }

  sum(terms: Iterable<Quantity | undefined>): Quantity {
    return sum(terms, this.zero);
  }

  times(amount: Quantity, factor: Quantity): Quantity {
    const isAsItIs = factor === '1' && decimalPlaces(amount) <= this.places;
    return isAsItIs ? this.shown(amount) : proportion(amount, factor, '1', this.places);
  }

  /** `amount × part ÷ whole`, rounded to the minor unit. If `whole` is zero, all of `amount`. */
  share(amount: Quantity, part: Quantity, whole: Quantity): Quantity {
    return isZero(whole) ? amount : proportion(amount, part, whole, this.places);
  }

  /** A sum of money as it was given. One that would need rounding is refused. */
  given(quantity: Quantity, field: string): Quantity {
    const shown = this.shown(quantity);
    if (decimalPlaces(shown) > this.places)
      refuse(
        'too_many_decimals',
        `${this.currency} has ${this.places} decimals, and ${quantity} has more`,
        field,
      );
    return shown;
  }

  positive(quantity: Quantity, field: string): Quantity {
    return isPositive(quantity)
      ? this.given(quantity, field)
      : refuse('invalid_amount', 'it must be above zero', field);
  }
}
