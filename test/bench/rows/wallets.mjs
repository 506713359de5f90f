// Holds beside single entries, and a book of many wallets beside one of few. Every wallet has a ceiling.
import { strictEqual } from 'node:assert';
import { randomUUID } from 'node:crypto';
import { inTurn, median, startServer, timed, using } from '../harness.mjs';
import { randomBelow } from '../journal.mjs';
import { memory, printRow, rate, time } from '../table.mjs';
import { TransferBook, withConnections } from '../transfers.mjs';
import { singles, warmUpSeconds } from './posting.mjs';

const [fewWallets, topUp, topUpsPerBatch, balancesPerRun] = [100, 1_000_000, 5_000, 100];
const below = randomBelow(9);
const walletAt = (index) => `Liabilities:Wallets:W${index}`;
const usd = (quantity) => ({ quantity: String(quantity), commodity: 'USD' });
const move = (amount, debit, credit) => ({
  date: '2026-03-01',
  postings: [{ account: debit, amount: usd(amount) }, { account: credit }],
});

class WalletBook extends TransferBook {
  #spent = new Map();

  constructor(wallets) {
    super('pay');
    this.wallets = wallets;
  }

  /** Both books get as many top-ups, so that they differ in their accounts and not in their length. */
  async fill(server, entries) {
    await server.call('PUT', 'pay', { currency: 'USD' });
    await server.call('PUT', 'pay/accounts/Liabilities:Wallets', { subaccountCeiling: usd(0) });
    this.toppedUp = topUp * Math.ceil(entries / this.wallets);
    const total = this.wallets * Math.ceil(entries / this.wallets);
    for (let first = 0; first < total; first += topUpsPerBatch) {
      const batch = Array.from({ length: Math.min(topUpsPerBatch, total - first) }, (_, index) =>
        move(topUp, 'Assets:Bank', walletAt((first + index) % this.wallets)),
      );
      this.position = (await server.call('POST', 'pay/entries/batch', { entries: batch })).position;
    }
    await this.projected(server);
  }

  /** Each gives how many requests it made. */
  async spend(connection, wallet = below(this.wallets)) {
    await this.#send(connection, 'entries', this.#purchase(wallet));
    return 1;
  }

  async holdAndCapture(connection) {
    const { id } = await this.#send(connection, 'holds', this.#purchase(below(this.wallets)));
    await this.#send(connection, `holds/${id}/capture`, { date: '2026-03-01' });
    return 2;
  }

  /** Just after a write to it. */
  async timeBalance(server, connection) {
    const wallet = below(this.wallets);
    await this.spend(connection, wallet);
    await this.projected(server);
    const query = encodeURIComponent(`/^${walletAt(wallet)}$/`);
    const { ms, result } = await timed(() => server.call('GET', `pay/balance?query=${query}`));
    strictEqual(Number(result.total[0].quantity), this.#spent.get(wallet) - this.toppedUp);
    return ms;
  }

  #purchase(wallet) {
    this.#spent.set(wallet, (this.#spent.get(wallet) ?? 0) + 1);
    return move(1, walletAt(wallet), 'Liabilities:Merchants');
  }

  async #send(connection, path, body) {
    const answer = await connection.post(`pay/${path}`, randomUUID(), JSON.stringify(body));
    this.position = Math.max(this.position, answer.position);
    return answer;
  }
}

/** Requests a second, until they are projected. */
async function flatOut({ server, book }, method, seconds) {
  let requests = 0;
  const { ms } = await timed(async () => {
    const end = performance.now() + seconds * 1_000;
    const keepSending = async (connection) => {
      while (performance.now() < end) {
        const made = await book[method](connection);
        requests += made;
      }
    };
    await withConnections(server, singles.clients, (all) => Promise.all(all.map(keepSending)));
    await book.projected(server);
  });
  return { perSecond: (requests / ms) * 1_000 };
}

const balances = ({ server, book }) =>
  withConnections(server, 1, async ([connection]) => {
    const times = [];
    while (times.length < balancesPerRun) times.push(await book.timeBalance(server, connection));
    return { ms: median(times) };
  });

const restart = ({ folder, book }) =>
  timed(() => using(startServer(folder), (server) => withConnections(server, 1, ([one]) => book.spend(one))));

export async function walletRows(inputs) {
  const { entries, seconds, runs } = inputs;
  const sides = [fewWallets, entries].map((count) => ({
    book: new WalletBook(count),
    folder: inputs.newFolder(),
  }));
  const both = (work) => inTurn(runs, ...sides.map((side) => () => work(side)));
  const label = (work) => `${work}: ${entries.toLocaleString('en')} accounts / ${fewWallets}`;
  const printTimes = (work, [few, many]) =>
    printRow(label(work), many.ms / few.ms, `${time(many.ms)}; ${time(few.ms)}`, { atMost: 2 });

  await using(startServer(sides[0].folder), (first) =>
    using(startServer(sides[1].folder), async (second) => {
      for (const [index, side] of sides.entries()) {
        side.server = [first, second][index];
        await side.book.fill(side.server, entries);
        await flatOut(side, 'spend', warmUpSeconds);
      }
      const [few, many] = await both((side) => flatOut(side, 'spend', seconds));
      const rates = `${rate(many.perSecond)}, ${memory(second.peakMegabytes())}; ${rate(few.perSecond)}, ${memory(first.peakMegabytes())}`;
      printRow(label('Time of a post'), few.perSecond / many.perSecond, rates, { atMost: 2 });
      printTimes("One account's balance", await both(balances));

      await flatOut(sides[0], 'holdAndCapture', warmUpSeconds);
      const [holds, plain] = await inTurn(
        runs,
        ...['holdAndCapture', 'spend'].map((method) => () => flatOut(sides[0], method, seconds)),
      );
      const figures = `${rate(holds.perSecond)}; ${rate(plain.perSecond)}`;
      printRow('Holds and their captures / single entries', holds.perSecond / plain.perSecond, figures, {
        atLeast: 0.5,
      });
      await balances(sides[0]);
    }),
  );
  printTimes('Restart to first post', await both(restart));
}
