import { compareText } from '@counterfoil/text';
import type { Amount } from './amount';
import type { Quantity } from './quantity';
import { Sum } from './sum';

/** A total over any number of commodities. */
export class Balance {
  private readonly sums = new Map<string, Sum>();

  static of(amounts: Iterable<Amount>): Balance {
    const balance = new Balance();
    for (const amount of amounts) balance.add(amount);
    return balance;
  }

  add({ quantity, commodity }: Amount): this {
    this.sumOf(commodity).add(quantity);
    return this;
  }

  addSum(commodity: string, sum: Sum): this {
    this.sumOf(commodity).addSum(sum);
    return this;
  }

  addBalance(other: Balance): this {
    for (const [commodity, sum] of other.sums) this.addSum(commodity, sum);
    return this;
  }

  quantityOf(commodity: string): Quantity {
    return this.sums.get(commodity)?.quantity ?? '0';
  }

  /** The amounts that are not zero, ordered by commodity. */
  amounts(): Amount[] {
    const amounts: Amount[] = [];
    for (const [commodity, sum] of this.sums) {
      if (sum.sign !== 0) amounts.push({ quantity: sum.quantity, commodity });
    }
    return amounts.length > 1 ? amounts.sort((a, b) => compareText(a.commodity, b.commodity)) : amounts;
  }

  private sumOf(commodity: string): Sum {
    let sum = this.sums.get(commodity);
    if (sum === undefined) this.sums.set(commodity, (sum = new Sum()));
    return sum;
  }
}
