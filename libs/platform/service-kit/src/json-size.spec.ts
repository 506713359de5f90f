import { checkJsonSize } from './json-size';

const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

it('takes JSON up to the limits, whatever its strings hold', () => {
  const texts = [
    nested(100),
    JSON.stringify(['\\', `"${nested(500)}`, '\\"[']),
    `[${'0,'.repeat(1_999_999)}0]`,
  ];
  for (const text of texts) expect(() => checkJsonSize(text)).not.toThrow();
});

it('refuses what is past them, also after a string that ends in a backslash', () => {
  expect(() => checkJsonSize(`["\\\\",${nested(100)}]`)).toThrow(/deeper than the limit of 100/);
  expect(() => checkJsonSize(`[${'0,'.repeat(2_000_000)}0]`)).toThrow(/limit of 2000000/);
});
