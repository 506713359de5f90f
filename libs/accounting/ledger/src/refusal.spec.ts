import { attempt, refuse, within } from './refusal';

it('gives a refusal back as a value, with its place in the command', () => {
  const rule = () => refuse('invalid_price', 'a price cannot be negative', 'price');
  expect(attempt(() => within('entries', 3, () => within('postings', 0, rule)))).toEqual({
    ok: false,
    refusal: {
      code: 'invalid_price',
      detail: 'a price cannot be negative',
      field: 'entries[3].postings[0].price',
    },
  });
});

it('never takes a fault for a refusal', () => {
  expect(() => attempt(() => within('entries', 0, () => JSON.parse('{')))).toThrow(SyntaxError);
});
