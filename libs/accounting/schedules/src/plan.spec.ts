import { Minor, sum } from '@counterfoil/records';
import fc from 'fast-check';
import { beginningOf, occurrenceDate, shareOf } from './plan';

const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
const datesOf = (recurrence, count = 4) => upTo(count).map((ordinal) => occurrenceDate(recurrence, ordinal));
const sharesOf = (amount, count, currency = 'USD') =>
  upTo(count).map((ordinal) => shareOf(amount, count, ordinal, new Minor(currency)));

it.each([
  [{ start: '2024-01-31', every: 'month' }, ['2024-01-31', '2024-02-29', '2024-03-31', '2024-04-30']],
  [{ start: '2025-04-30', every: 'month' }, ['2025-04-30', '2025-05-30', '2025-06-30', '2025-07-30']],
  [
    { start: '2025-06-10', every: 'quarter', monthEnd: true },
    ['2025-06-30', '2025-09-30', '2025-12-31', '2026-03-31'],
  ],
  [
    { start: '2024-02-29', every: 'year', interval: 2 },
    ['2024-02-29', '2026-02-28', '2028-02-29', '2030-02-28'],
  ],
  [
    { start: '2025-12-22', every: 'week', interval: 2, count: 2 },
    ['2025-12-22', '2026-01-05', undefined, undefined],
  ],
  [
    { start: '2025-03-01', every: 'day', end: '2025-03-02' },
    ['2025-03-01', '2025-03-02', undefined, undefined],
  ],
  [{ start: '9999-11-30', every: 'month' }, ['9999-11-30', '9999-12-30', undefined, undefined]],
])('%j falls on %j', (recurrence, dates) => expect(datesOf(recurrence)).toEqual(dates));

it.each([
  ['1000.00', 'USD', ['333.33', '333.33', '333.34']],
  ['200.00', 'USD', ['66.67', '66.67', '66.66']],
  ['100', 'JPY', ['33', '33', '34']],
  ['0.06', 'USD', ['0.01', '0.01', '0.01', '0.03']],
])('spreads %s %s as %j', (amount, currency, shares) =>
  expect(sharesOf(amount, shares.length, currency)).toEqual(shares),
);

it('gives shares above zero that add up to the whole', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 120 }), fc.nat(20_000), (count, extraCents) => {
      const amount = ((count + extraCents) / 100).toFixed(2);
      const shares = sharesOf(amount, count);
      expect(sum(shares, '0.00')).toBe(amount);
      expect(shares.filter((share) => Number(share) <= 0)).toEqual([]);
    }),
    { seed: 1, numRuns: 100 },
  );
});

it.each([
  [undefined, '2025-07-01T00:00:00.000Z'],
  ['Pacific/Kiritimati', '2025-06-30T10:00:00.000Z'],
  ['Asia/Kathmandu', '2025-06-30T18:15:00.000Z'],
  ['America/New_York', '2025-07-01T04:00:00.000Z'],
  ['Etc/GMT+12', '2025-07-01T12:00:00.000Z'],
])('begins 1 July in %s at %s', (timeZone, instant) =>
  expect(beginningOf('2025-07-01', { timeZone })).toBe(instant),
);
