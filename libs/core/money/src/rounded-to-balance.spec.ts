import fc from 'fast-check';
import { divide, multiply, negate } from './quantity';
import { roundedToBalance } from './rounded-to-balance';

const rounded = (amounts, places = 2) => roundedToBalance(amounts, places).map(Number);

it.each([
  ['a tie goes to the earlier', ['3.5', '-1.75', '-1.575', '-0.175'], [3.5, -1.75, -1.58, -0.17]],
  ['the largest remainder gets the cent', ['1', '-0.333', '-0.333', '-0.334'], [1, -0.33, -0.33, -0.34]],
  ['both sides are shared out', ['0.005', '0.005', '0.005', '-0.015'], [0.01, 0.01, 0, -0.02]],
  ['an open amount takes the rest', ['3.5', undefined, '-1.575', '-0.175'], [3.5, -1.74, -1.58, -0.18]],
  ['a real imbalance stays', ['1', '-0.5', '-0.49'], [1, -0.5, -0.49]],
])('%s', (_, amounts, expected) => expect(rounded(amounts)).toEqual(expected));

it('balances any shares of an amount, and moves none by a whole unit', () => {
  const weights = fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 2, maxLength: 9 });
  const check = (amount, shares) => {
    const whole = String(shares.reduce((sum, share) => sum + share));
    const exact = [
      String(amount),
      ...shares.map((share) => negate(divide(multiply(`${amount}`, `${share}`), whole))),
    ];
    const result = rounded(exact, 0);
    expect(result.reduce((sum, part) => sum + part)).toBe(0);
    expect(result.filter((part, at) => Math.abs(part - Number(exact[at])) >= 1)).toEqual([]);
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 99_999 }), weights, check), { seed: 1 });
});
