import { BatchBody, TextField } from '@counterfoil/contract';
import { IsEmail } from 'class-validator';
import fc from 'fast-check';
import { validated } from './validation';

const junk = fc.constantFrom(
  null,
  undefined,
  0,
  '',
  'a\0',
  '2026-02-30',
  [],
  [[]],
  [null],
  {},
  { constructor: null },
);
const mostly = (sound) => fc.oneof({ weight: 40, arbitrary: sound }, junk);
const text = (...choices) => mostly(fc.constantFrom(...choices));
const object = (fields, requiredKeys) => mostly(fc.record(fields, { requiredKeys, noNullPrototype: true }));
const list = (item) => mostly(fc.array(item, { minLength: 1, maxLength: 2 }));

const amount = object({ quantity: text('1', '-2.50'), commodity: text('USD') }, ['quantity', 'commodity']);
const posting = object(
  { account: text('A:B'), amount, lot: object({ price: amount }, []), tags: text({ site: 'north' }) },
  ['account'],
);
const entry = object({ date: text('2026-03-01'), status: text('cleared'), postings: list(posting) }, [
  'date',
  'postings',
]);

function outcome(input, shortWay?) {
  try {
    return validated(BatchBody, input, shortWay);
  } catch (error) {
    return { refused: error.message };
  }
}

it('takes and refuses the same bodies by the short way as through class-validator', () => {
  const bodies = fc.sample(object({ entries: list(entry) }, ['entries']), { seed: 1, numRuns: 1_000 });
  const outcomes = bodies.map((body) => outcome(body, () => undefined));
  expect(bodies.map((body) => outcome(body))).toStrictEqual(outcomes);
  const refused = outcomes.filter((result) => 'refused' in result).length;
  expect(Math.min(refused, bodies.length - refused)).toBeGreaterThan(200);
});

it("applies a class-validator rule that stands beside a field's own", () => {
  class Contact {}
  for (const decorate of [TextField(undefined), IsEmail()]) decorate(Contact.prototype, 'email');
  expect(() => validated(Contact, { email: 'nobody' })).toThrow('email');
});
