// Entries a second, until they are projected, and how far the reports trail behind.
import { inTurn, percentile, startServer, timed, using } from '../harness.mjs';
import { withProcessorTime } from '../costs.mjs';
import { startBaseline } from '../sql-baseline.mjs';
import { memory, printRow, rate, time } from '../table.mjs';
import { checkBooks, openBooks, postFlatOut, postSteadily, TransferBook } from '../transfers.mjs';

export const singles = { clients: 32 };
export const batches = { clients: 2, batchSize: 1_000 };
export const [manyBooks, warmUpSeconds] = [1_000, 5];
const [steadyPerSecond, lagSampleEvery] = [200, 5];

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

/** From a post's answer until a report has it. `books` take the posts in turn. */
export async function printLag(work, server, books, seconds) {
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
  const p99 = percentile(times, 0.99);
  printRow(`${work}, median lag in ms`, percentile(times, 0.5), `p99 ${time(p99)} at ${rate(reached)}`);
  return p99;
}

export function bookRows(inputs) {
  const { seconds, runs } = inputs;
  return using(startServer(inputs.newFolder()), async (server) => {
    const [one, many] = [await openBooks(server, 1), await openBooks(server, manyBooks)];
    const post = (books, load) => () =>
      withProcessorTime(server, () => postFlatOut(server, books, { seconds, ...load }));
    for (const books of [one, many]) await postFlatOut(server, books, { ...singles, seconds: warmUpSeconds });
    const [alone, spread] = await inTurn(runs, post(one, singles), post(many, singles));
    const figures = [spread, alone].map(
      ({ perSecond, msPerEntry }) => `${rate(perSecond)}, ${time(msPerEntry)} each`,
    );
    printRow('Embedded, 1,000 books / one book', spread.perSecond / alone.perSecond, figures.join('; '), {
      atLeast: 0.6,
    });
    await printLag('Embedded, one book', server, one, seconds);
    await printLag('Embedded, 1,000 books', server, many, seconds);
    printRow('Embedded, one book, in batches, entries a second', (await post(one, batches)()).perSecond, '');
    await checkBooks(server, [...one, ...many.slice(0, 100)]);
    printRow("The server's peak memory, MB", server.peakMegabytes(), '');
  });
}
