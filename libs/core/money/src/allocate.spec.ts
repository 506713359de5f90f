import fc from 'fast-check';
import { allocate, proportion } from './allocate';
import { divide, multiply, roundAway, shiftPoint } from './quantity';
import { add } from './sum';

const cents = (least, most) =>
  fc.integer({ min: least, max: most }).map((count) => shiftPoint(String(count), -2));

it('gives what is left to the largest remainders, and ties to the earlier part', () => {
  expect(allocate('100', ['1', '1', '1'], 2)).toEqual(['33.34', '33.33', '33.33']);
  expect(allocate('-0.05', ['1', '2.5', '1'], 2)).toEqual(['-0.01', '-0.03', '-0.01']);
  expect(allocate('10', ['30', '-10'], 0)).toEqual(['15', '-5']);
});

it('makes parts that add up, each within a cent of its share', () => {
  const check = (amount, weights) => {
    const whole = weights.reduce(add);
    fc.pre(Number(whole) !== 0);
    const parts = allocate(amount, weights, 2);
    expect(parts.reduce(add)).toBe(amount);
    for (const [index, part] of parts.entries())
      expect(Math.abs(part - (amount * weights[index]) / whole)).toBeLessThan(0.010_001);
  };
  fc.assert(fc.property(cents(-1e6, 1e6), fc.array(cents(-1e3, 1e4), { minLength: 1 }), check), { seed: 1 });
});

it('rounds a proportion as general decimals do', () => {
  const check = (amount, part, whole) =>
    expect(proportion(amount, part, whole, 1)).toBe(roundAway(divide(multiply(amount, part), whole), 1));
  fc.assert(fc.property(cents(-1e4, 1e4), cents(-300, 300), cents(1, 200), check), { seed: 1, numRuns: 500 });
});
