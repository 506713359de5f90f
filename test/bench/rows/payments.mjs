// Three-line invoices and their payments over HTTP: their rate beside single entries, their size on disk, and
// what a document's 100th payment takes beside its first.
import { deepStrictEqual } from 'node:assert';
import { randomUUID } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { withProcessorTime } from '../costs.mjs';
import { inTurn, median, startServer, timed, using } from '../harness.mjs';
import { randomBelow } from '../journal.mjs';
import { printRow, rate, time } from '../table.mjs';
import { checkBooks, postFlatOut, TransferBook, withConnections } from '../transfers.mjs';
import { singles, warmUpSeconds } from './posting.mjs';

const [customers, storedInvoices, instalments, instalmentInvoices] = [200, 5_000, 100, 30];
/** What release 0.1.0 stored for an invoice and its payment. */
const releasedKilobytes = 21;
const goods = ['Coffee beans', 'Paper cups', 'Oat milk', 'Grinder service', 'Delivery', 'Filter papers'];
const below = randomBelow(7);
const decimal = (cents) => (cents / 100).toFixed(2);

/** A book with one tax of 20%, and what it must hold after the documents that were sent to it. */
export class SalesBook extends TransferBook {
  #cents = { net: 0, paid: 0 };

  static async open(server, name) {
    await server.call('PUT', name, { currency: 'USD', method: 'accrual' });
    await server.call('PUT', `${name}/tax-codes/VAT`, { name: 'Standard rate', rates: [{ percent: '20' }] });
    for (let index = 0; index < customers; index++)
      await server.call('PUT', `${name}/customers/cafe${index}`, { name: `Customer ${index}` });
    return new SalesBook(name);
  }

  /** Prices are multiples of 5 cents, so that no line's tax is rounded. */
  async invoice(connection) {
    const lines = [0, 1, 2].map(() => ({ count: 1 + below(12), cents: 500 + 5 * below(4_000) }));
    const net = lines.reduce((sum, { count, cents }) => sum + count * cents, 0);
    const invoice = await this.#send(connection, 'invoices', {
      ...{ party: `cafe${below(customers)}`, date: '2025-03-01', terms: 'net-30', approve: true },
      lines: lines.map(({ count, cents }) => ({
        description: goods[below(goods.length)],
        ...{ quantity: String(count), price: decimal(cents), taxCodes: ['VAT'] },
      })),
    });
    deepStrictEqual(invoice.gross, decimal((net / 5) * 6));
    this.#cents.net += net;
    return { id: invoice.id, gross: (net / 5) * 6 };
  }

  async pay(connection, { id }, cents) {
    const body = { date: '2025-03-20', amount: decimal(cents), allocations: [{ document: id }] };
    deepStrictEqual((await this.#send(connection, 'payments', body)).unapplied, '0.00');
    this.#cents.paid += cents;
  }

  check(rows) {
    const { net, paid } = this.#cents;
    const held = rows.flatMap(({ own }) => own.map(({ quantity }) => quantity));
    const due = [paid, (net / 5) * 6 - paid, -net, -net / 5].filter((cents) => cents !== 0).map(decimal);
    deepStrictEqual(held.toSorted(), due.toSorted());
  }

  async #send(connection, path, body) {
    const answer = await connection.post(`${this.name}/${path}`, randomUUID(), JSON.stringify(body));
    this.position = Math.max(this.position, answer.position);
    return answer;
  }
}

/** Each client sends an invoice and then its payment, while `goesOn`. Each of the two counts as one. */
export async function sellFlatOut(server, book, goesOn) {
  let entries = 0;
  const started = performance.now();
  const keepSelling = async (connection) => {
    while (goesOn(entries / 2, (performance.now() - started) / 1_000)) {
      entries += 2;
      const invoice = await book.invoice(connection);
      await book.pay(connection, invoice, invoice.gross);
    }
  };
  await withConnections(server, singles.clients, (connections) => Promise.all(connections.map(keepSelling)));
  await book.projected(server);
  return { entries, perSecond: (entries / (performance.now() - started)) * 1_000 };
}

export async function printRate(server, { seconds, runs }) {
  const [transfers, sales] = [await TransferBook.open(server, 'main'), await SalesBook.open(server, 'sales')];
  const post = (length) => postFlatOut(server, [transfers], { ...singles, seconds: length });
  const sell = (length) => sellFlatOut(server, sales, (_, elapsed) => elapsed < length);
  for (const load of [post, sell]) await load(warmUpSeconds);
  const [documents, entries] = await inTurn(
    runs,
    ...[sell, post].map((load) => () => withProcessorTime(server, () => load(seconds))),
  );
  await checkBooks(server, [transfers, sales]);
  printRow(
    'Invoices and payments / single entries, until projected',
    documents.perSecond / entries.perSecond,
    [documents, entries].map((own) => `${rate(own.perSecond)}, ${time(own.msPerEntry)} each`).join('; '),
    { atLeast: 0.4 },
  );
}

/** One client pays each invoice in small parts, and each payment is timed until it is answered. */
export async function printInstalments(server) {
  const book = await SalesBook.open(server, 'instalments');
  const [firsts, lasts] = [[], []];
  await withConnections(server, 1, async ([connection]) => {
    for (let index = 0; index < instalmentInvoices; index++) {
      const invoice = await book.invoice(connection);
      const times = [];
      while (times.length < instalments)
        times.push((await timed(() => book.pay(connection, invoice, 17))).ms);
      firsts.push(times[0]);
      lasts.push(times.at(-1));
    }
  });
  await checkBooks(server, [book]);
  const [first, last] = [median(firsts), median(lasts)];
  printRow("A document's 100th payment / its first", last / first, `${time(last)}; ${time(first)}`, {
    atMost: 3,
  });
}

const bytesOf = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => statSync(join(folder, name)))
    .reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0);

/** The whole data folder after a clean stop, with its customers and its empty tables. */
export async function printDisk(folder) {
  await using(startServer(folder), async (server) => {
    const book = await SalesBook.open(server, 'sales');
    await sellFlatOut(server, book, (sold) => sold < storedInvoices);
    await checkBooks(server, [book]);
  });
  const kilobytes = bytesOf(folder) / storedInvoices / 1_000;
  printRow('Disk for an invoice and its payment, kB', kilobytes, `over ${storedInvoices}`, {
    atMost: releasedKilobytes / 2,
  });
}

export async function paymentRows(inputs) {
  await using(startServer(inputs.newFolder()), async (server) => {
    await printRate(server, inputs);
    await printInstalments(server);
  });
  await printDisk(inputs.newFolder());
}
