import { createBalanceProjector } from '@counterfoil/balance-projector';
import {
  matchesPosting,
  parseHledgerQuery,
  parseLedgerQuery,
  standaloneEnvironment,
} from '@counterfoil/expressions';
import { compareKeys, matchingPostings } from '@counterfoil/reports';
import { usd } from './books';
import { randomFrom } from './random';
import { replicaOn } from './replica';

const environment = standaloneEnvironment('2026-06-01', 'ledger');
const attributesOf = (account) => (account === 'Expenses:Rare' ? { tags: { audited: 'yes' } } : undefined);
const filterOf = (query) =>
  Array.isArray(query)
    ? parseHledgerQuery(query, { ...environment.syntax, attributesOf })
    : parseLedgerQuery(query, environment);

const day = (count) => new Date(Date.UTC(2020, 0, 1 + count)).toISOString().slice(0, 10);
const rare = [
  'Müller & Söhne',
  'ΟΔΥΣΣΕΥΣ',
  'Straẞe 5',
  'Waſſerwerk',
  '\u212Aiosk ALİ',
  '𐐀𐐁𐐂 東京電力',
  'A.B. (Ltd)',
];

/** No two descriptions are the same. Dates rise, but for some that are back-dated. */
function entryAt(index, { below, chance, pick }) {
  const text = () => `${chance(0.04) ? pick(rare) : below(2 ** 30).toString(36)} ${below(100_000)}`;
  const annotations = () => ({
    ...(chance(0.1) && { note: `${text()}\n${text()}` }),
    ...(chance(0.1) && { tags: { [pick(['Payee', 'trip', 'trip', 'Büro'])]: text() } }),
  });
  // These have more matches than may wait for their turn, as their dates are in no order.
  const isPayroll = index >= 2_400 && index < 2_912;
  const postings = Array.from({ length: isPayroll ? 24 : 1 }, () => ({
    account: chance(0.005) ? 'Expenses:Rare' : 'Expenses:Usual',
    amount: usd('1'),
    ...(!isPayroll && annotations()),
    ...(chance(0.005) && { date: day(below(1_200)) }),
  }));
  return {
    date: day(isPayroll || chance(0.005) ? below(1_200) : index >> 2),
    description: `${isPayroll ? 'Payroll' : index < 1_850 ? 'Former' : 'Paid'} ${text()} | memo ${index}`,
    code: `C-${index * 7}`,
    ...annotations(),
    postings: [...postings, { account: 'Assets:Bank' }],
  };
}

const queries = [
  ...[
    '@MÜLLER',
    '@οδυσσευς',
    '@straße',
    '@/wasser.erk/',
    '@"kiosk ali"',
    '@𐐨𐐩𐐪',
    '=東京電',
    '@/a\\.b\\. \\(/',
  ],
  ...[
    '=söhne',
    '%trip=müller',
    '%büro',
    '#C-2100$',
    '@/(müller|kiosk) [a&]/',
    '@/müller|77/',
    '@/mül+er?s*/',
  ],
  ...['@zq', '@"memo 4399"', '@müller or Rare', '=kiosk and not @memo\\s1', '@müller and Bank'],
  ...['@payroll', '@former', '@former and Rare', '@memo'],
  ...[['payee:müller'], ['note:memo 123'], ['tag:trip=kiosk'], ['tag:audited']],
];

/** A search through the index gives what testing every posting gives. `open` gives empty stores and their `models`. */
export function searchContract(open) {
  it('finds the same postings, in the same order, as a test of every one', async () => {
    const random = randomFrom(22);
    const { log, snapshots, stores, models } = await open();
    const writer = replicaOn(log, snapshots, { snapshotInterval: 100_000 });
    const projector = createBalanceProjector(log, stores.balances);
    let { position } = await writer.open();
    for (let index = 0; index < 4_400;) {
      const entries = Array.from({ length: random.pick([1, 30, 200, 700]) }, () => entryAt(index++, random));
      const { events } = await writer.send({ type: 'PostBatch', entries });
      const change = { status: 'cleared' };
      ({ position } = await writer.send({ type: 'ChangeStatus', entryId: random.pick(events).id, change }));
      await projector.catchUp('b');
    }
    await writer.close();

    const named = ({ when, position, index, entry }) => `${when} ${position} ${index} ${entry.status}`;
    // The later position first, so that the earlier one meets pages beyond it.
    for (const asOf of [position, 1_000 + random.below(1_000)]) {
      const source = await models.source('b', asOf);
      const all = [];
      for await (const page of source.postings({ range: {}, order: 'recorded', wanted: () => true }))
        all.push(...page);
      for (const query of asOf === position ? queries : queries.slice(0, 4)) {
        const filter = filterOf(query);
        const matches = all.filter((item) => matchesPosting(filter, item));
        expect([query, matches.length > 0]).toEqual([query, true]);
        const isLong = matches.length > 1_000;
        for (const order of isLong ? ['newest'] : ['date', 'newest', 'recorded']) {
          const begin = random.below(900);
          const range = isLong || random.chance(0.6) ? {} : { begin: day(begin), end: day(begin + 300) };
          const after = isLong || random.chance(0.6) ? undefined : random.pick(matches);
          const expected = matches
            .filter(({ when }) => !(when < range.begin) && !(when >= range.end))
            .filter((item) => after === undefined || compareKeys(item, after, order) > 0)
            .sort((a, b) => compareKeys(a, b, order));
          const found = [];
          for await (const page of matchingPostings(source, filter, { range, order, after }))
            found.push(...page);
          expect([query, order, found.map(named).join()]).toEqual([query, order, expected.map(named).join()]);
        }
      }
    }

    // Of a rare word, it reads a few blocks and the page that is not full.
    const source = await models.source('b', position);
    const parse = jest.spyOn(JSON, 'parse');
    for (const query of ['@"memo 1234"', ['tag:trip=nowhere']]) {
      parse.mockClear();
      for await (const page of matchingPostings(source, filterOf(query), { range: {}, order: 'date' }))
        expect(page).toHaveLength(2);
      expect(parse.mock.calls.length).toBeLessThan(300);
    }
    parse.mockRestore();
  }, 60_000);
}
