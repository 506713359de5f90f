import { quantityOfUnits, type Quantity } from './quantity';

/** Whole numbers below this add exactly as JavaScript numbers, with room for one more term. */
const smallMax = 2 ** 52;
const smallLengthMax = 15;
const powersOfTen = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000];
const [minusCode, pointCode, zeroCode] = [45, 46, 48];

/** A running total kept as a scaled integer, which adds several times faster than a general decimal. */
export class Sum {
  /** The total is `large + small` units of 10^-scale. Most terms only touch `small`, which allocates nothing. */
  private large = 0n;
  private small = 0;
  private scale = 0;

  add(quantity: Quantity, sign: 1 | -1 = 1): this {
    const point = quantity.indexOf('.');
    const scale = point < 0 ? 0 : quantity.length - point - 1;
    if (quantity.length > smallLengthMax)
      return this.addLarge(BigInt(quantity.replace('.', '')) * BigInt(sign), scale);
    const isNegative = quantity.charCodeAt(0) === minusCode;
    let units = 0;
    for (let at = Number(isNegative); at < quantity.length; at++) {
      const code = quantity.charCodeAt(at);
      if (code !== pointCode) units = units * 10 + code - zeroCode;
    }
    return this.addSmall(isNegative === (sign === 1) ? 0 - units : units, scale);
  }

  addSum({ large, small, scale }: Sum, sign: 1 | -1 = 1): this {
    if (large !== 0n) this.addLarge(sign === 1 ? large : -large, scale);
    return this.addSmall(small * sign, scale);
  }

  subtractSum(other: Sum): this {
    return this.addSum(other, -1);
  }

  get sign(): -1 | 0 | 1 {
    const units = this.units;
    return units > 0 ? 1 : units < 0 ? -1 : 0;
  }

  /** The total, with as many decimals as its most precise term. */
  get quantity(): Quantity {
    return quantityOfUnits(this.units, this.scale);
  }

  private get units(): bigint | number {
    return this.large === 0n ? this.small : this.large + BigInt(this.small);
  }

  private addSmall(units: number, scale: number): this {
    if (scale > this.scale && this.small === 0 && this.large === 0n) this.scale = scale;
    const scaled = scale > this.scale ? NaN : units * (powersOfTen[this.scale - scale] ?? NaN);
    if (!(Math.abs(scaled) < smallMax)) return this.addLarge(BigInt(units), scale);
    this.small += scaled;
    if (Math.abs(this.small) >= smallMax) [this.large, this.small] = [this.large + BigInt(this.small), 0];
    return this;
  }

  private addLarge(units: bigint, scale: number): this {
    if (scale > this.scale) {
      this.large = (this.large + BigInt(this.small)) * 10n ** BigInt(scale - this.scale);
      this.small = 0;
      this.scale = scale;
    }
    if (units !== 0n) this.large += units * 10n ** BigInt(this.scale - scale);
    return this;
  }
}

export function add(left: Quantity, right: Quantity): Quantity {
  return new Sum().add(left).add(right).quantity;
}

export function subtract(left: Quantity, right: Quantity): Quantity {
  return new Sum().add(left).add(right, -1).quantity;
}
