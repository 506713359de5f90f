/**
 * Ledger's swap of one lot for another: `-4 AAA {$50} @ 3 BBB {$20}`. Both lots were bought with the same money,
 * so it is a sale for that money and a purchase with it, and the gain needs a posting of its own.
 */
import type { PostingDraft } from '@counterfoil/ledger';
import { compare, describeAmount, type Amount } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';

/** The lot that a swap is priced in. */
export interface SwapLot {
  commodity: string;
  price: Amount;
}

/** Makes the postings of those lots weigh what the lots cost. */
export function priceSwapped(postings: PostingDraft[], swaps: SwapLot[]): void {
  for (const { commodity, price } of swaps) {
    const ofLot = postings.filter(
      ({ amount, lot }) =>
        amount?.commodity === commodity &&
        lot?.price?.commodity === price.commodity &&
        compare(lot.price.quantity, price.quantity) === 0,
    );
    if (ofLot.length === 0)
      throw new InputError(
        `a swap needs a posting with its amount of ${commodity} {${describeAmount(price)}}`,
      );
    for (const posting of ofLot)
      if ((posting.price ?? posting.totalPrice) === undefined)
        Object.assign(posting, { price, offMarket: true });
  }
}
