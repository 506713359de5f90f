import { compareText } from '@counterfoil/text';
import type { Amount } from './amount';
import type { Quantity } from './quantity';
import { Sum } from './sum';

/** A total over any number of commodities. */
export class Balance {
  /**
   * The first commodity is kept outside the map: most balances hold only one, and a map would be most of
   * their cost.
   */
  private firstCommodity: string | undefined;
  private readonly first = new Sum();
  private others: Map<string, Sum> | undefined;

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
    if (other.firstCommodity !== undefined) this.addSum(other.firstCommodity, other.first);
    other.others?.forEach((sum, commodity) => this.addSum(commodity, sum));
    return this;
  }

  quantityOf(commodity: string): Quantity {
    return (commodity === this.firstCommodity ? this.first : this.others?.get(commodity))?.quantity ?? '0';
  }

  /** The amounts that are not zero, ordered by commodity. */
  amounts(): Amount[] {
    const { first, firstCommodity = '', others } = this;
    const amounts: Amount[] =
      first.sign === 0 ? [] : [{ quantity: first.quantity, commodity: firstCommodity }];
    if (others === undefined) return amounts;
    for (const [commodity, sum] of others) {
      if (sum.sign !== 0) amounts.push({ quantity: sum.quantity, commodity });
    }
    return amounts.sort((a, b) => compareText(a.commodity, b.commodity));
  }

  private sumOf(commodity: string): Sum {
    if (commodity === (this.firstCommodity ??= commodity)) return this.first;
    let sum = (this.others ??= new Map<string, Sum>()).get(commodity);
    if (sum === undefined) this.others.set(commodity, (sum = new Sum()));
    return sum;
  }
}
