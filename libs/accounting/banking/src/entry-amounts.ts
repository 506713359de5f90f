import type { IsoDate } from '@counterfoil/calendar';
import type { PostingDraft } from '@counterfoil/ledger';
import { absolute, allocate, isNegative, isZero, negate, type Quantity } from '@counterfoil/money';
import { carriedOn, currencyOfAccount, valueOf } from '@counterfoil/payments';
import { at, Minor, priceOn, rateOn, sum, type UnitOfWork } from '@counterfoil/records';
import type { LinePart } from './records';

type Amounts = Pick<PostingDraft, 'amount' | 'totalPrice' | 'offMarket'>;

/** An open book prices a line too, if the account carries a value and the book has a price for the day. */
function isValued(work: UnitOfWork, foreign: Parameters<typeof carriedOn>[1], date: IsoDate): boolean {
  return (
    foreign.currency !== foreign.bookCurrency &&
    priceOn(work, foreign, date) !== undefined &&
    !isZero(carriedOn(work, foreign, date).amount)
  );
}

/**
 * The amounts of a line's own posting, and then of each part's. A strict book balances in its own currency,
 * so each foreign account moves in the currency that it holds, at a price in the book's.
 */
export function amountsOfEntry(
  work: UnitOfWork,
  { account: own, date }: { account: string; date: IsoDate },
  currency: string,
  parts: LinePart[],
): Amounts[] {
  const { strict, currency: bookCurrency } = work.catalog.settings ?? {};
  const total = sum(parts.map(({ amount }) => amount));
  const isStated = parts.some(({ otherAmount }) => otherAmount !== undefined);
  if (
    bookCurrency === undefined ||
    !(strict || isStated || isValued(work, { account: own, currency, bookCurrency }, date))
  )
    return [total, ...parts.map(({ amount }) => negate(amount))].map((quantity) => ({
      amount: { quantity, commodity: currency },
    }));

  const minor = new Minor(bookCurrency);
  const priced = (quantity: Quantity, commodity: string, value: Quantity): Amounts =>
    commodity === bookCurrency
      ? { amount: { quantity: value, commodity } }
      : {
          amount: { quantity, commodity },
          totalPrice: { quantity: absolute(value), commodity: bookCurrency },
          offMarket: true,
        };
  const rateOf = (of: string): Quantity => rateOn(work, { currency: of, bookCurrency }, date);
  const unstated = parts.map(({ amount, otherAmount }) => (otherAmount === undefined ? amount : '0'));
  const shares =
    currency === bookCurrency || parts.every(({ otherAmount }) => otherAmount !== undefined)
      ? unstated
      : allocate(minor.times(sum(unstated), rateOf(currency)), unstated, minor.places);
  const moved = parts.map(({ account = '', amount, otherAmount }, index) => {
    const held = currencyOfAccount(work, account) ?? bookCurrency;
    if (otherAmount === undefined) {
      const value = at(shares, index);
      return {
        held,
        value,
        quantity: held === currency ? amount : new Minor(held).share(value, '1', rateOf(held)),
      };
    }
    const quantity = new Minor(held).shown(isNegative(amount) ? negate(otherAmount) : otherAmount);
    const { value } = valueOf(
      work,
      [
        { quantity: amount, commodity: currency },
        { quantity, commodity: held },
      ],
      { bookCurrency, date },
    );
    return { held, value, quantity };
  });
  return [
    priced(total, currency, sum(moved.map(({ value }) => value))),
    ...moved.map(({ held, value, quantity }) => priced(negate(quantity), held, negate(value))),
  ];
}
