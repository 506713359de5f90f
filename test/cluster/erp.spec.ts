/** An ERP publishes its invoices and payments with kcat, repeats some and spoils some, while the command service dies. */
import { verifyLog } from '@counterfoil/event-store';
import { textOf } from '../support/books';
import { balancesOf, latest } from '../support/business';
import { cloudEvent } from '../support/cloud-events';
import { describeIf } from '../support/oracles';
import { eventually } from '../support/waiting';
import { useCluster } from './support/cluster';
import { hasKcat } from './support/kcat';

const [invoices, customers] = [10_000, 150];
const money = (cents) => (cents / 100).toFixed(2);

function erpStream() {
  const messages = [];
  /** By message id. */
  const verdicts = new Map();
  const totals = { net: 0, tax: 0, paid: 0, open: 0, credits: 0, unpaid: 0 };
  const publish = (id, type, data, verdict = 'accepted') => {
    verdicts.set(id, verdict);
    return messages[messages.push(cloudEvent(id, data, `counterfoil.${type}`)) - 1];
  };
  for (let index = 0; index < invoices; index++) {
    const [number, party] = [
      `INV-${index}`,
      { id: `C-${index % customers}`, name: `Customer ${index % customers}` },
    ];
    const net = 1_000 + ((index * 7_919) % 90_000);
    const tax = Math.round(net / 5);
    const paid = net + tax + (index % 11 === 0 ? -300 : index % 13 === 0 ? 250 : 0);
    const lines = [{ net: money(net), taxPercent: '20', tax: money(tax) }];
    const invoice = {
      number,
      date: '2025-03-01',
      party,
      lines,
      net: money(net),
      tax: money(tax),
      gross: money(net + tax),
    };
    const pay = () =>
      publish(`p${index}`, 'payment', {
        number: `P-${index}`,
        date: '2025-03-20',
        party,
        amount: money(paid),
        allocations: [{ document: number }],
      });
    const [first] =
      index % 7 === 0
        ? [pay(), publish(`i${index}`, 'invoice', invoice)]
        : [publish(`i${index}`, 'invoice', invoice), pay()];
    if (index % 10 === 0) messages.push(first, messages[index]);
    if (index % 50 === 1) publish(`d${index}`, 'invoice', invoice, 'duplicate_document');
    if (index % 50 === 2)
      publish(`t${index}`, 'invoice', { ...invoice, number: `X-${index}`, gross: '1.00' }, 'totals_mismatch');
    if (index % 50 === 3)
      publish(`r${index}`, 'invoice', { ...invoice, number: `X-${index}`, currency: 'EUR' }, 'missing_rate');
    if (index % 50 === 4) publish(`v${index}`, 'void', { kind: 'invoice', number }, 'document_settled');
    if (index % 50 === 5) messages.push('{"specversion": "1.0", cut short');
    const left = net + tax - paid;
    for (const [name, cents] of Object.entries({
      net,
      tax,
      paid,
      open: Math.max(left, 0),
      credits: Math.max(-left, 0),
      unpaid: Number(left > 0),
    }))
      totals[name] += cents;
  }
  return { messages, verdicts, totals };
}

describeIf(hasKcat, 'it needs kcat', "an ERP's stream", () => {
  const cluster = useCluster();

  it('gives exactly the expected books, and an outcome for each message', async () => {
    const book = cluster.book('erp');
    await book.open({ currency: 'USD' });
    const { messages, verdicts, totals } = erpStream();
    await cluster.kcat.publish('inbox', 'erp', messages);
    const head = async () => (await book.balance()).position;
    await eventually(async () => expect(await head()).toBeGreaterThan(8_000), 120_000);
    const servers = cluster.of('command').map(({ server }) => server);
    await Promise.all(servers.map((server) => server.stop('SIGKILL')));
    expect((await cluster.kcat.read('outcomes')).length).toBeLessThan(messages.length);
    await Promise.all(servers.map((server) => server.start()));

    let outcomes;
    await eventually(async () => {
      await new Promise((resolve) => setTimeout(resolve, 3_000));
      outcomes = (await cluster.kcat.read('outcomes')).map(({ data }) => data);
      expect(new Set(outcomes.map(({ message }) => message.offset)).size).toBe(messages.length);
    }, 300_000);
    const positions = new Map();
    const wrong = outcomes.filter(({ id, outcome, problem, position, message }) => {
      if (!positions.has(id)) positions.set(id, position);
      const isAsExpected = (problem?.code ?? outcome) === (verdicts.get(id) ?? 'malformed_json');
      return !isAsExpected || id !== messages[message.offset].id || position !== positions.get(id);
    });
    expect(wrong).toEqual([]);

    await eventually(() => book.balance(latest), 120_000);
    expect(await balancesOf(book)).toEqual({
      ...{
        Bank: money(totals.paid),
        Receivables: money(totals.open),
        'Customer Credits': money(-totals.credits),
      },
      ...{ Sales: money(-totals.net), 'Output Tax': money(-totals.tax) },
    });
    const { parties, totals: aged } = await book.business.aging({ documents: true });
    expect([parties.length, aged]).toMatchObject([
      customers,
      [{ open: money(totals.open), credits: money(totals.credits) }],
    ]);
    expect((await book.business.list('invoices', { state: 'approved', limit: 1_000 })).records).toHaveLength(
      totals.unpaid,
    );
    expect((await book.business.tax({ period: '2025' })).rows).toMatchObject([
      { code: '20%', base: money(totals.net), tax: money(totals.tax) },
    ]);
    expect((await book.business.refusedMessages()).messages).toHaveLength((4 * invoices) / 50 + 1);
    expect(await verifyLog((await textOf(book.events())).split('\n'))).toMatchObject({ ok: true });
  }, 600_000);
});
