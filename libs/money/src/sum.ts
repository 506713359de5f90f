import type { Quantity } from './quantity';

/** A running total kept as a scaled integer, which adds several times faster than a general decimal. */
export class Sum {
  private units = 0n;
  private scale = 0;

  add(quantity: Quantity): this {
    const point = quantity.indexOf('.');
    if (point < 0) return this.addScaled(BigInt(quantity), 0);
    const digits = quantity.slice(0, point) + quantity.slice(point + 1);
    return this.addScaled(BigInt(digits), digits.length - point);
  }

  addSum(other: Sum, sign: 1 | -1 = 1): this {
    return this.addScaled(sign === 1 ? other.units : -other.units, other.scale);
  }

  subtractSum(other: Sum): this {
    return this.addSum(other, -1);
  }

  get sign(): -1 | 0 | 1 {
    if (this.units === 0n) return 0;
    return this.units < 0n ? -1 : 1;
  }

  /** The total, with as many decimals as its most precise term. */
  get quantity(): Quantity {
    if (this.scale === 0) return this.units.toString();
    const negative = this.units < 0n;
    const digits = (negative ? -this.units : this.units).toString().padStart(this.scale + 1, '0');
    return `${negative ? '-' : ''}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }

  private addScaled(units: bigint, scale: number): this {
    if (scale > this.scale) {
      if (this.units !== 0n) this.units *= 10n ** BigInt(scale - this.scale);
      this.scale = scale;
    }
    if (units !== 0n) this.units += scale === this.scale ? units : units * 10n ** BigInt(this.scale - scale);
    return this;
  }
}

export function add(left: Quantity, right: Quantity): Quantity {
  return new Sum().add(left).add(right).quantity;
}

export function subtract(left: Quantity, right: Quantity): Quantity {
  return new Sum().add(left).subtractSum(new Sum().add(right)).quantity;
}
