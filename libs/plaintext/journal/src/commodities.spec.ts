import fc from 'fast-check';
import { filesInMemory, readJournal } from '.';
import { Commodities } from './commodities';

const amounts = fc
  .tuple(
    fc.constantFrom('$#', '$ #', '# EUR', '#EUR', 'EUR #', '#', '#h', '# "A 1"'),
    fc.constantFrom('1', '-20', '1.5', '0.25', '-3.125', '1.000', '0', '007', '1,5', '1,000.00'),
  )
  .map(([shape, number]) => shape.replace('#', number));
const blocks = fc.oneof(
  { weight: 5, arbitrary: amounts.map((amount) => `2026-01-01 Sale\n  A  ${amount}\n  B`) },
  { weight: 5, arbitrary: amounts.map((amount) => `P 2026-01-01 GOLD ${amount}`) },
  fc.constantFrom('D $1.00', 'D 1.000,00 EUR', 'commodity 1.00 EUR', 'C 1 EUR = 100 c'),
);

function outcome(text, dialect) {
  try {
    const files = filesInMemory(new Map([['main', text]]));
    return readJournal({ files, roots: ['main'], today: '2026-06-01', dialect });
  } catch (error) {
    return error.message;
  }
}

it('reads familiar amounts just as it reads any other', () => {
  const journals = fc.array(blocks, { size: 'medium', maxLength: 25 }).map((list) => list.join('\n'));
  fc.assert(
    fc.property(journals, fc.constantFrom('ledger', 'hledger'), (text, dialect) => {
      const shortWay = jest.spyOn(Commodities.prototype, 'scanFamiliar').mockReturnValue(undefined);
      const expected = outcome(text, dialect);
      shortWay.mockRestore();
      expect(outcome(text, dialect)).toEqual(expected);
    }),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 300) },
  );
});
