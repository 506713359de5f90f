// Entries a second, until they are projected, and how far the reports trail behind.
import { inTurn, percentile, startCluster, startServer, timed, using } from '../harness.mjs';
import { startBaseline } from '../sql-baseline.mjs';
import { memory, printRow, rate, time } from '../table.mjs';
import { postFlatOut, postSteadily, TransferBook } from '../transfers.mjs';

const singles = { clients: 32 };
const batches = { clients: 2, batchSize: 1_000 };
const [manyBooks, warmUpSeconds, steadyPerSecond, lagSampleEvery] = [1_000, 5, 200, 5];

async function checkBooks(server, books) {
  for (const book of books)
    book.check((await server.call('GET', `${book.name}/balance?minPosition=${book.position}`)).accounts);
}

export function postingRows(inputs) {
  const { seconds, runs } = inputs;
  return using(startBaseline(inputs.newFolder()), (baseline) =>
    using(startServer(inputs.newFolder()), async (server) => {
      const books = [await TransferBook.open(server, 'main')];
      await baseline.post({ ...singles, seconds: warmUpSeconds });
      await postFlatOut(server, books, { ...singles, seconds: warmUpSeconds });
      const [sql, single, batched] = await inTurn(
        runs,
        () => baseline.post({ ...singles, seconds }),
        () => postFlatOut(server, books, { ...singles, seconds }),
        () => postFlatOut(server, books, { ...batches, seconds }),
      );
      await checkBooks(server, books);
      for (const [work, { perSecond }, atLeast] of [
        ['Single entries, 32 clients / SQL baseline', single, 1],
        ['Batches of 1,000 / SQL baseline', batched, 3],
      ]) {
        const figures = `${rate(perSecond)}, ${memory(server.peakMegabytes())}; ${rate(sql.perSecond)}`;
        printRow(work, perSecond / sql.perSecond, figures, { atLeast });
      }
    }),
  );
}

async function printRate(work, server, books, load) {
  const { perSecond, catchUpMs } = await postFlatOut(server, books, load);
  printRow(`${work}, entries a second`, perSecond, `all projected ${time(catchUpMs)} after the last answer`);
}

/** From a post's answer until a report has it. `books` take the posts in turn. */
async function printLag(work, server, books, seconds) {
  const lags = [];
  let count = 0;
  const spread = {
    async post(connection) {
      const index = count++;
      const book = books[index % books.length];
      const position = await book.post(connection);
      if (index % lagSampleEvery === 0) lags.push(timed(() => book.projected(server, position)));
      lags.at(-1)?.catch(() => undefined);
    },
  };
  const reached = await postSteadily(
    server,
    spread,
    { perSecond: steadyPerSecond, seconds },
    () => undefined,
  );
  const times = (await Promise.all(lags)).map(({ ms }) => ms);
  printRow(
    `${work}, median lag in ms`,
    percentile(times, 0.5),
    `p99 ${time(percentile(times, 0.99))} at ${rate(reached)}`,
  );
}

async function spreadRows(place, server, count, { seconds }) {
  const books = [];
  for (let index = 0; index < count; index++)
    books.push(await TransferBook.open(server, `book${count}-${index}`));
  const work = `${place}, ${count === 1 ? 'one book' : `${count.toLocaleString('en')} books`}`;
  await postFlatOut(server, books, { ...singles, seconds: warmUpSeconds });
  await printRate(work, server, books, { ...singles, seconds });
  await printLag(work, server, books, seconds);
  if (count === 1) await printRate(`${work}, in batches`, server, books, { ...batches, seconds });
  await checkBooks(server, books.slice(0, 100));
}

export function bookRows(inputs) {
  return using(startServer(inputs.newFolder()), async (server) => {
    for (const count of [1, manyBooks]) await spreadRows('Embedded', server, count, inputs);
    printRow("The server's peak memory, MB", server.peakMegabytes(), '');
  });
}

export function clusterRows(inputs) {
  return using(startCluster(inputs.newFolder()), async (server) => {
    for (const count of [1, manyBooks]) await spreadRows('Cluster', server, count, inputs);
  });
}
