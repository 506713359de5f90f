import type { Entry, Posting } from '@counterfoil/ledger';
import {
  Balance,
  compare,
  decimalPlaces,
  isNegative,
  negate,
  withPlaces,
  type Amount,
} from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import type { AmountText } from './amount-text';
import { shownPrice } from './entry-text';

export interface PricedAmount {
  amount: Amount;
  /** A total price has the sign of its amount. */
  price?: { sign: '@' | '@@'; amount: Amount };
}

export function pricedAmountOf(posting: Posting, entry: Entry, amounts: AmountText): PricedAmount {
  const { amount } = posting;
  const price = shownPrice(posting, entry, amounts);
  if (price?.sign !== '@@' || !isNegative(amount.quantity)) return { amount, price };
  return {
    amount,
    price: { sign: '@@', amount: { ...price.amount, quantity: negate(price.amount.quantity) } },
  };
}

/** A sum as hledger-web gives it: amounts at different prices stay apart, and one that comes to zero stays in. */
export class PricedSum {
  private readonly parts = new Map<string, PricedAmount>();

  add(added: PricedAmount): void {
    const { amount, price } = added;
    const unitPrice = price?.sign === '@' ? withPlaces(price.amount.quantity, 0) : undefined;
    const key = JSON.stringify([amount.commodity, price?.amount.commodity, unitPrice]);
    const held = this.parts.get(key);
    const sumPrice =
      held?.price?.sign === '@@' && price
        ? { ...price, amount: plus(held.price.amount, price.amount) }
        : held?.price;
    this.parts.set(key, held ? { amount: plus(held.amount, amount), price: sumPrice } : added);
  }

  amounts(): PricedAmount[] {
    const rank = ({ price }: PricedAmount): number => [undefined, '@@', '@'].indexOf(price?.sign);
    return [...this.parts.values()].sort(
      (a, b) =>
        compareText(a.amount.commodity, b.amount.commodity) ||
        Number(a.price !== undefined) - Number(b.price !== undefined) ||
        compareText(a.price?.amount.commodity ?? '', b.price?.amount.commodity ?? '') ||
        rank(a) - rank(b) ||
        compare(a.price?.amount.quantity ?? '0', b.price?.amount.quantity ?? '0'),
    );
  }
}

function plus(left: Amount, right: Amount): Amount {
  const places = Math.max(decimalPlaces(left.quantity), decimalPlaces(right.quantity));
  const [sum] = Balance.of([left, right]).amounts();
  return { commodity: left.commodity, quantity: withPlaces(sum?.quantity ?? '0', places) };
}
