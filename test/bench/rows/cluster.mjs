// The trial cluster beside the SQL baseline, and how its costs grow with books and replicas.
import { setTimeout as sleep } from 'node:timers/promises';
import { rowsRead, settleMs, withProcessorTime, withStatements } from '../costs.mjs';
import { inTurn, startCluster, using } from '../harness.mjs';
import { startBaseline } from '../sql-baseline.mjs';
import { printRow, rate, time } from '../table.mjs';
import { allProjected, checkBooks, openBooks, postFlatOut } from '../transfers.mjs';
import { spreadInvoicePublisher } from './invoices.mjs';
import { batches, manyBooks, printLag, singles } from './posting.mjs';

/** By entries, not by time: each of a dozen processes has to compile its code, however slow the machine. */
const warmUpOf = ({ entries }) => entries / 5;
const invoiceBooks = 100;
/** A quarter of the 0.9 s that release 0.1.0 had in one book, on two cores. */
const lagMsMax = 225;
const [idleBooks, idleSeconds, statisticsDelayMs] = [[10, 10_000], 20, 11_000];

async function warmedUp(cluster, count, inputs) {
  const books = await openBooks(cluster, count);
  for (let entries = 0; entries < warmUpOf(inputs);)
    entries += (await postFlatOut(cluster, books, { ...singles, seconds: 3 })).entries;
  return books;
}

/** What the rows on one cluster share. Each part is made when a row first needs it. */
class Bench {
  #books = new Map();

  constructor(cluster, baseline, { entries, seconds, runs }) {
    Object.assign(this, { cluster, baseline, entries, seconds, runs });
  }

  async books(count) {
    if (!this.#books.has(count)) this.#books.set(count, await warmedUp(this.cluster, count, this));
    return this.#books.get(count);
  }

  async printBesideBaseline(work, atLeast, load) {
    const { cluster, baseline, seconds, runs } = this;
    const [sql, ours] = await inTurn(
      runs,
      () => baseline.post({ ...singles, seconds }),
      () => withProcessorTime(cluster, load),
    );
    const figures = `${rate(ours.perSecond)}, ${time(ours.msPerEntry)} each; ${rate(sql.perSecond)}`;
    printRow(`${work} / SQL baseline`, ours.perSecond / sql.perSecond, figures, { atLeast });
    console.log(`  Processor ms for each: ${ours.profile}`);
  }

  async printPosting(work, atLeast, books, load) {
    const { cluster, seconds } = this;
    await this.printBesideBaseline(work, atLeast, () => postFlatOut(cluster, books, { ...load, seconds }));
    await checkBooks(cluster, books.slice(0, 100));
  }
}

const sharedRows = {
  one: async (bench) =>
    bench.printPosting('Cluster, one book, single entries', 0.4, await bench.books(1), singles),
  many: async (bench) =>
    bench.printPosting('Cluster, 1,000 books, single entries', 0.25, await bench.books(manyBooks), singles),
  async lag(bench) {
    const { cluster, seconds, runs } = bench;
    const [one, many] = [await bench.books(1), await bench.books(manyBooks)];
    // The reports have yet to compile their code.
    await checkBooks(cluster, many);
    const alone = await printLag('Cluster, one book', cluster, one, seconds * runs);
    const spread = await printLag('Cluster, 1,000 books', cluster, many, seconds * runs);
    printRow('Lag at p99, 1,000 books / one book', spread / alone, `${time(spread)}; ${time(alone)}`, {
      atMost: 2,
    });
    printRow('Lag at p99, 1,000 books, ms', spread, '', { atMost: lagMsMax });
  },
  async statements(bench) {
    const { cluster, seconds } = bench;
    const books = await bench.books(manyBooks);
    const { statements, entries } = await withStatements(cluster, () =>
      postFlatOut(cluster, books, { ...singles, seconds }),
    );
    printRow(
      'SQL statements for each entry, 1,000 books',
      statements / entries,
      `${statements} for ${entries}`,
      { atMost: 2 },
    );
  },
  async batches(bench) {
    const books = await openBooks(bench.cluster, 1, 'bulk');
    await postFlatOut(bench.cluster, books, { ...batches, seconds: 3 });
    await bench.printPosting('Cluster, batches of 1,000', 3, books, batches);
  },
  invoices: (bench) =>
    using(spreadInvoicePublisher(bench.cluster, invoiceBooks), async ({ publish, check }) => {
      const invoicesPerRun = Math.ceil(bench.entries / 10 / invoiceBooks) * invoiceBooks;
      await publish(2 * invoicesPerRun);
      await bench.printBesideBaseline('Cluster, invoices over 100 books', 0.5, () => publish(invoicesPerRun));
      await check();
    }),
};

/** For each minute. The reports' metrics are scraped meanwhile, as Prometheus would. */
async function idleCost(cluster) {
  await allProjected(cluster);
  await cluster.metrics();
  await cluster.metrics();
  await sleep(statisticsDelayMs);
  const [started, before] = [performance.now(), await rowsRead(cluster)];
  const { statements } = await withStatements(cluster, async () => {
    await cluster.metrics();
    await sleep(idleSeconds * 1_000 - settleMs);
  });
  const rows = (await rowsRead(cluster)) - before;
  return {
    statements: (statements * 60) / idleSeconds,
    rows: (rows * 60_000) / (performance.now() - started),
  };
}

const idleRows = (inputs) =>
  using(startCluster(inputs.newFolder()), async (cluster) => {
    const [few, many] = idleBooks;
    await openBooks(cluster, few);
    const small = await idleCost(cluster);
    await openBooks(cluster, many - few);
    const large = await idleCost(cluster);
    for (const [work, name] of [
      ['Statements', 'statements'],
      ['Rows read', 'rows'],
    ]) {
      const figures = `${Math.round(large[name])} a minute; ${Math.round(small[name])}`;
      printRow(`${work}, idle, 10,000 books / 10 books`, large[name] / small[name], figures, { atMost: 2 });
    }
  });

async function replicaRows(inputs) {
  const { seconds, runs } = inputs;
  const costWith = (replicas) =>
    using(startCluster(inputs.newFolder(), replicas), async (cluster) => {
      const books = await warmedUp(cluster, manyBooks, inputs);
      const load = () => postFlatOut(cluster, books, { ...singles, seconds: seconds * runs });
      const cost = await withProcessorTime(cluster, load);
      await checkBooks(cluster, books.slice(0, 100));
      console.log(`  Processor ms for each, with ${replicas}: ${cost.profile}`);
      return cost.msPerEntry;
    });
  const [one, three] = [await costWith(1), await costWith(3)];
  printRow(
    'Processor time for each entry, three replicas / one',
    three / one,
    `${time(three)}; ${time(one)}`,
    { atMost: 1.3 },
  );
}

const ownRows = { idle: idleRows, replicas: replicaRows };

export const clusterRowNames = [...Object.keys(sharedRows), ...Object.keys(ownRows)];

export async function clusterRows(inputs, names = clusterRowNames) {
  const chosen = (rows) => Object.entries(rows).flatMap(([name, row]) => (names.includes(name) ? row : []));
  if (chosen(sharedRows).length > 0)
    await using(startBaseline(inputs.newFolder()), (baseline) =>
      using(startCluster(inputs.newFolder()), async (cluster) => {
        await baseline.post({ ...singles, seconds: 3 });
        const bench = new Bench(cluster, baseline, inputs);
        for (const row of chosen(sharedRows)) await row(bench);
      }),
    );
  for (const row of chosen(ownRows)) await row(inputs);
}
