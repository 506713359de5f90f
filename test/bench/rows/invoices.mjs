// Invoices that kcat publishes to a cluster's inbox, a second, beside the SQL baseline's entries.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { inTurn, startCluster, timed, using } from '../harness.mjs';
import { startBaseline } from '../sql-baseline.mjs';
import { printRow, rate } from '../table.mjs';
import { allProjected } from '../transfers.mjs';

const [invoicesPerRun, warmUpInvoices, customers, waitSecondsMax] = [10_000, 20_000, 200, 300];

/** Two lines at 20%, for 162.00. */
function invoiceMessage(index) {
  const customer = index % customers;
  const data = {
    ...{ number: `INV-${index}`, date: '2026-03-01', dueDate: '2026-03-31' },
    party: { id: `C-${customer}`, name: `Customer ${customer}` },
    lines: [
      {
        description: 'Coffee beans',
        quantity: '10',
        price: '12.00',
        net: '120.00',
        taxPercent: '20',
        tax: '24.00',
      },
      { description: 'Delivery', net: '15.00', taxPercent: '20', tax: '3.00' },
    ],
    ...{ net: '135.00', tax: '27.00', gross: '162.00' },
  };
  return `${JSON.stringify({ specversion: '1.0', source: 'erp', id: `invoice-${index}`, type: 'counterfoil.invoice', data })}\n`;
}

const kcatOn =
  (server) =>
  (...args) =>
    spawn('timeout', [waitSecondsMax, 'kcat', '-b', server.brokers, ...args], {
      stdio: ['pipe', 'pipe', 'inherit'],
    });

/** As below, but the books take the invoices in turn. It must be the only one to use the cluster's inbox. */
export async function spreadInvoicePublisher(server, bookCount) {
  const books = Array.from({ length: bookCount }, (_, index) => `sales-${index}`);
  for (const book of books) await server.call('PUT', book, { currency: 'USD' });
  const kcat = kcatOn(server);
  // From the beginning, so that it misses nothing while it connects.
  const consumer = kcat('-C', '-t', 'counterfoil.outcomes', '-o', 'beginning', '-q', '-u');
  const outcomes = createInterface(consumer.stdout)[Symbol.asyncIterator]();
  let sent = 0;
  return {
    async publish(count) {
      const messages = Array.from({ length: count }, (_, index) => sent + index)
        .map((number) => `${books[number % bookCount]}\t${invoiceMessage(Math.floor(number / bookCount))}`)
        .join('');
      sent += count;
      const started = performance.now();
      const producer = kcat('-P', '-t', 'counterfoil.inbox', '-K', '\t');
      producer.stdin.end(messages);
      const published = once(producer, 'close');
      for (let answered = 0; answered < count; answered++) {
        const { value: line = 'none came' } = await outcomes.next();
        if (!line.includes('"outcome":"accepted"')) throw new Error(`An invoice was not accepted: ${line}`);
      }
      await published;
      await allProjected(server);
      return { entries: count, perSecond: (1_000 * count) / (performance.now() - started) };
    },
    stop: () => consumer.kill(),
    async check() {
      for (const book of books) {
        const held = await receivablesAt(server, book, 'latest');
        if (Number(held) !== (162 * sent) / bookCount) throw new Error(`${book} has ${held} receivable`);
      }
    },
  };
}

/** Gives what publishes more invoices, and times them until their outcomes are read and until they are projected. */
export async function invoicePublisher(server, book = 'sales') {
  await server.call('PUT', book, { currency: 'USD' });
  const kcat = kcatOn(server);
  let sent = 0;
  return async (count) => {
    const messages = Array.from({ length: count }, (_, index) => invoiceMessage(sent + index)).join('');
    const first = sent;
    sent += count;
    const started = performance.now();
    const producer = kcat('-P', '-t', 'counterfoil.inbox', '-k', book);
    producer.stdin.end(messages);
    const consumer = kcat(
      '-C',
      '-t',
      'counterfoil.outcomes',
      '-o',
      String(first),
      '-c',
      String(count),
      '-q',
      '-u',
    );
    const published = once(producer, 'close');
    let [answered, position] = [0, 0];
    for await (const line of createInterface(consumer.stdout)) {
      const { data } = JSON.parse(line);
      if (data.outcome !== 'accepted') throw new Error(`An invoice was refused: ${line}`);
      [answered, position] = [answered + 1, data.position];
    }
    const answeredMs = performance.now() - started;
    await published;
    if (answered !== count) throw new Error(`Only ${answered} of ${count} invoices were answered`);
    const { ms, result } = await timed(() => receivablesAt(server, book, position));
    if (Number(result) !== 162 * sent) throw new Error(`${sent} invoices left ${result} receivable`);
    return { answered: (1_000 * count) / answeredMs, projected: (1_000 * count) / (answeredMs + ms) };
  };
}

async function receivablesAt(server, book, position) {
  for (let attempt = 1; ; attempt++) {
    try {
      return (await server.call('GET', `${book}/balance?query=Receivables&minPosition=${position}`)).total[0]
        .quantity;
    } catch (error) {
      if (attempt > 30 || !error.message.includes('position_not_reached')) throw error;
    }
  }
}

export function invoiceRows(inputs) {
  const { seconds, runs } = inputs;
  return using(startBaseline(inputs.newFolder()), (baseline) =>
    using(startCluster(inputs.newFolder()), async (server) => {
      const publish = await invoicePublisher(server);
      await publish(warmUpInvoices);
      await baseline.post({ clients: 32, seconds: 3 });
      const [sql, { answered, projected }] = await inTurn(
        runs,
        () => baseline.post({ clients: 32, seconds }),
        () => publish(invoicesPerRun),
      );
      const beside = (perSecond) => [perSecond / sql.perSecond, `${rate(perSecond)}; ${rate(sql.perSecond)}`];
      printRow('Invoices through Kafka, until answered / SQL baseline', ...beside(answered), {
        atLeast: 0.5,
      });
      printRow('The same, until projected', ...beside(projected));
    }),
  );
}
