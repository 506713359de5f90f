import { simulator } from './simulate';
import { scratchFolder } from '../support/scratch';

const [firstSeed, schedules] = [Number(process.env.SEED ?? 1), Number(process.env.SCHEDULES ?? 20)];
const seeds = Array.from({ length: schedules }, (_, index) => firstSeed + index);
const simulation = simulator(scratchFolder());
afterAll(simulation.close);

it(
  `keeps to the model through ${schedules} schedules of crashes, lost replies, duplicates and races`,
  async () => {
    for (const seed of seeds) await simulation.run(seed);
    if (process.env.SCHEDULES) console.log(simulation.counts);
    const happenings = [
      'crash',
      'lost call',
      'lost reply',
      'call after its timeout',
      'lost race',
      'lost race within a batch',
      'batch refused',
      ...['appendMany', 'readMany', 'factListsMany', 'commit', 'send'].map(
        (call) => `${call} of several books`,
      ),
      'duplicate',
      'refusal',
      ...['hold', 'capture', 'release', 'expiry'],
    ];
    if (schedules >= 20) expect(Object.keys(simulation.counts)).toEqual(expect.arrayContaining(happenings));
  },
  60_000 + schedules * 2_000,
);

it('replays a schedule from its seed', async () => {
  const [trace, again, other] = [await simulation.run(7), await simulation.run(7), await simulation.run(8)];
  expect(again).toEqual(trace);
  expect(other).not.toEqual(trace);
});

it.each([
  [
    'a log that calls a lost race a success',
    { log: (log) => ({ append: (...args) => log.append(...args).then(() => 'appended') }) },
  ],
  [
    'a batch that calls one lost race among its appends a success',
    {
      log: (log) => ({
        appendMany: (appends) => log.appendMany(appends).then((all) => all.map(() => 'appended')),
      }),
    },
  ],
  [
    'a log that leaves out a book that has moved',
    {
      log: (log) => ({
        movedSince: async (cursor) => ({
          ...(await log.movedSince(cursor)),
          ...(cursor && { heads: new Map() }),
        }),
      }),
    },
  ],
  [
    'a relay that repeats balances over other positions',
    { published: () => ({ claim: async (_, runs) => new Map(runs.map(({ book, end }) => [book, end])) }) },
  ],
  [
    'snapshots that forget idempotency keys',
    {
      snapshots: (store) => ({
        save: (book, previous, snapshot, segments) =>
          store.save(
            book,
            previous,
            snapshot,
            new Map([...segments].filter(([topic]) => !topic.startsWith('key:'))),
          ),
      }),
    },
  ],
  [
    'snapshots that forget what is reserved',
    {
      snapshots: (store) => ({
        save: (book, previous, snapshot, segments) => {
          const posted = (text) => JSON.stringify(JSON.parse(text).filter(([, line]) => line === 'USD'));
          const kept = [...segments].map(([topic, text]) => [
            topic,
            topic.startsWith('movements:') ? posted(text) : text,
          ]);
          return store.save(book, previous, snapshot, new Map(kept));
        },
      }),
    },
  ],
  [
    'a projection that loses a total',
    {
      balances: (store) => ({
        commit: (commits) =>
          store.commit(
            commits.map(({ changes, ...commit }) => ({
              ...commit,
              changes: { ...changes, totals: changes.totals.slice(commit.from > 0 ? 1 : 0) },
            })),
          ),
      }),
    },
  ],
])('notices %s', async (_, sabotage) => {
  const runAll = async () => {
    for (let seed = 1; seed <= 40; seed++) await simulation.run(seed, sabotage);
  };
  await expect(runAll()).rejects.toThrow(/SEED=\d+ SCHEDULES=1/);
});
