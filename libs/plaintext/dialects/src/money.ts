import {
  holdingsOf,
  isEqual,
  isLess,
  isNumeric,
  minus,
  negated,
  plus,
  times,
  dividedBy,
  toHolding,
  withLotDetails,
} from '@counterfoil/expressions';
import type { Environment, Value } from '@counterfoil/expressions';
import { isQuantity, type Amount, type Lot } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';

/** Text such as `"$10.50"` is read in the style of the books at hand. Numbers are never floats. */
export type MoneyInput = Money | Amount | string | bigint;

/** An exact amount, or a balance of several commodities. It never changes, and prints as its books would. */
export class Money {
  /** @internal */
  constructor(
    readonly value: Value,
    private readonly environment: Environment,
  ) {}

  /** One for each commodity and lot. */
  get amounts(): (Amount & { lot?: Lot })[] {
    return holdingsOf(this.value).map(({ quantity, commodity, lot }) =>
      lot ? { quantity, commodity, lot } : { quantity, commodity },
    );
  }

  /** These two throw if there are several commodities. */
  get quantity(): string {
    return toHolding(this.withoutLots().value).quantity;
  }

  get commodity(): string {
    return toHolding(this.withoutLots().value).commodity;
  }

  plus(other: MoneyInput): Money {
    return this.with(plus(this.value, valueOf(other, this.environment)));
  }

  minus(other: MoneyInput): Money {
    return this.with(minus(this.value, valueOf(other, this.environment)));
  }

  times(factor: MoneyInput): Money {
    return this.with(times(this.value, valueOf(factor, this.environment)));
  }

  /** Keeps 40 significant digits. */
  dividedBy(divisor: MoneyInput): Money {
    return this.with(dividedBy(this.value, valueOf(divisor, this.environment)));
  }

  negated(): Money {
    return this.with(negated(this.value));
  }

  withoutLots(): Money {
    return this.with(withLotDetails(this.value, {}));
  }

  equals(other: MoneyInput): boolean {
    return isEqual(this.minus(other).value, 0n);
  }

  isLessThan(other: MoneyInput): boolean {
    return isLess(this.value, valueOf(other, this.environment));
  }

  toString(): string {
    return this.environment.display.text(this.value);
  }

  toJSON(): Amount[] {
    return this.amounts;
  }

  private with(value: Value): Money {
    return new Money(value, this.environment);
  }
}

/** @internal */
export function valueOf(input: MoneyInput, { syntax }: Environment): Value {
  if (input instanceof Money) return input.value;
  if (typeof input === 'bigint') return { quantity: input.toString(), commodity: '' };
  if (typeof input !== 'string') {
    if (isNumeric(input) && typeof input.quantity === 'string' && isQuantity(input.quantity)) return input;
    throw new InputError(
      'an amount is text, a bigint or {quantity, commodity} with a decimal string; a number may have lost digits',
    );
  }
  const written = syntax.scanAmount(input.trim(), 0);
  if (written?.end !== input.trim().length) throw new InputError(`${quoted(input)} is not an amount`);
  return written.amount;
}
