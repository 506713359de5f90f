import { addDays, daysBetween } from '@counterfoil/calendar';
import fc from 'fast-check';
import { compareWithEarlier } from './duplicates';
import { matchItems } from './matching';

const on = (day, rest = {}) => ({
  date: addDays('2026-03-01', day),
  amount: '-5',
  description: 'Shop',
  postings: [],
  ...rest,
});
const pairs = (lines, items) =>
  Array.from(matchItems(lines, items, 7), (pair) =>
    pair.map(({ date }) => daysBetween('2026-03-01', date)).join('-'),
  ).sort();

describe('matching', () => {
  it('takes the nearest date', () => {
    expect(pairs([on(1), on(5)], [on(4)])).toEqual(['5-4']);
  });

  it('strands neither end of a weekly series that the bank reports late', () => {
    expect(pairs([on(4), on(11), on(18)], [on(0), on(7), on(14)])).toEqual(['11-7', '18-14', '4-0']);
  });

  it("takes an entry that came from the bank's own file only on its day", () => {
    expect(pairs([on(1), on(2)], [on(0, { isDatedByBank: true }), on(2, { isDatedByBank: true })])).toEqual([
      '2-2',
    ]);
  });
});

it('keeps each line once, however statements of whole days overlap and in whatever order they come', () => {
  const line = fc.record({
    day: fc.nat(9),
    amount: fc.constantFrom('-1', '-2'),
    description: fc.constantFrom('A', 'B'),
  });
  const ids = fc.constantFrom(
    () => undefined,
    () => 'same',
    (index) => `id${index}`,
  );
  const stretches = fc.array(fc.tuple(fc.nat(9), fc.nat(9)), { maxLength: 5 });
  const property = fc.property(fc.array(line, { maxLength: 30 }), ids, stretches, (drawn, idOf, some) => {
    const all = drawn.map(({ day, ...rest }, index) => ({ ...on(day, rest), day, bankId: idOf(index) }));
    const known = new Map();
    for (const [from, to] of [...some, [0, 9]]) {
      const lines = all.filter(({ day }) => day >= from && day <= to);
      for (const [index, { duplicateOf }] of compareWithEarlier(lines, known).entries()) {
        const { date, amount, description, bankId } = lines[index];
        if (duplicateOf === undefined) known.set(`line${known.size}`, [date, amount, description, bankId]);
      }
    }
    const expected = all.map(({ date, amount, description, bankId }) =>
      [date, amount, description, bankId].join(),
    );
    expect([...known.values()].map(String).sort()).toEqual(expected.sort());
  });
  fc.assert(property, { seed: 8, numRuns: 300 });
});
