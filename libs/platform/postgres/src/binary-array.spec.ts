import { binaryArray } from './binary-array';

it.each([0, 1, -1, 2 ** 31, -(2 ** 31) - 1, 2 ** 32, Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER])(
  'writes %d as a bigint',
  (value) => expect(binaryArray('bigint', [value]).subarray(-8).readBigInt64BE()).toBe(BigInt(value)),
);

it.each([0.5, NaN, 2 ** 53])('refuses %d as a bigint', (value) => {
  expect(() => binaryArray('bigint', [value])).toThrow(RangeError);
});
