import { Pattern } from '@counterfoil/text';
import { randomFrom } from '../../../../../test/support/random';
import { SeriesFinder } from './series-finder';

it('finds what testing each name finds, as series are added and at earlier positions', () => {
  const random = randomFrom(3);
  const word = () => random.pick(['a', 'B', 'ab', 'İ', 'ſ', 's', '1', '12']);
  const name = () => [word(), word(), word()].slice(random.below(3)).join(':');
  const all = Array.from({ length: 4_000 }, () => ({ account: name() }));
  const finder = new SeriesFinder();
  let found = 0;
  for (const count of [10, 1_200, 1_900, 4_000, 1_500])
    for (let round = 0; round < 12; round++) {
      const text = name().replace(/[İſ]/g, 's');
      const pattern = new Pattern(random.pick(['', '^']) + text + random.pick(['', '$']));
      const [series, wanted] = [all.slice(0, count), ({ account }) => pattern.test(account)];
      const ids = finder.idsOf(series, wanted, pattern.literal);
      expect(ids).toEqual([...series.keys()].filter((id) => wanted(series[id])));
      found += ids.length;
    }
  expect(found).toBeGreaterThan(100);
});
