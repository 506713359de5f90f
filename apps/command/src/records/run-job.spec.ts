import { join } from 'node:path';
import { AppendTooLarge } from '@counterfoil/event-store';
import { openSqliteEventStore, openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { createTrade } from '@counterfoil/invoicing';
import { invoices } from '@counterfoil/open-items';
import { customers } from '@counterfoil/parties';
import { payTrade } from '@counterfoil/payments';
import { numberIndex } from '@counterfoil/records';
import { tamper } from '../../../../test/support/damage';
import { replicaOn } from '../../../../test/support/replica';
import { closedAfterEach, folderForEach } from '../../../../test/support/scratch';

const own = closedAfterEach();
const folder = folderForEach();
const date = '2025-03-01';

/** A replica that starts with nothing in memory, and counts how often it runs a job. */
function replica(options?) {
  const log = own(openSqliteEventStore(join(folder(), 'events')));
  const { send } = own(replicaOn(log, own(openSqliteSnapshotStore(join(folder(), 'snapshots'))), options));
  async function run(rule) {
    let runs = 0;
    const { events } = await send({ run: (work) => (runs++, rule(work)) });
    return { runs, ...events.findLast(({ data }) => data.kind === 'invoice')?.data.record };
  }
  const input = { party: 'cafe', date, approve: true, lines: [{ description: 'Menus', price: '100' }] };
  return {
    send,
    run,
    invoice: () => run((work) => createTrade(work, 'sale', input)),
    pay: (name, amount) => run((work) => payTrade(work, 'sale', name, { date, amount })),
    /** Enough events for a snapshot. */
    async pass() {
      for (let count = 0; count < 8; count++)
        await run((work) => work.save(customers, { id: 'other', name: `Other ${count}` }, 'edit'));
    },
  };
}

let first;
beforeEach(async () => {
  first = replica();
  await first.send({ type: 'OpenBook', settings: { currency: 'USD', method: 'accrual' } });
  await first.run((work) => work.save(customers, { id: 'cafe', name: 'Cafe' }, 'create'));
});

describe('a job that presumes an index to be empty', () => {
  it('is run once if it is', async () => {
    await first.invoice();
    expect(await first.invoice()).toMatchObject({ runs: 1, number: 'I-2025-0000000002' });
  });

  it('does not take a number that another system has used', async () => {
    const { id } = await first.invoice();
    await first.run((work) =>
      work.save(invoices, { ...work.copyOf(invoices, id), number: 'I-2025-0000000002' }, 'edit'),
    );
    await first.pass();
    expect((await replica().invoice()).number).toBe('I-2025-0000000003');
  });

  it('is neither refused nor failed by a wrong presumption, and fails by a fault of its own', async () => {
    const { id, number } = await first.invoice();
    const presuming = (name, rule) => (work) => {
      work.presumeEmpty(numberIndex(invoices, name));
      work.save(invoices, rule(work, name), 'edit');
    };
    const refusing = (work, name) => work.copyOf(invoices, name);
    const failing = (work, name) => ({
      ...work.copyOf(invoices, id),
      lines: work.listed(invoices, numberIndex(invoices, name))[0].lines,
    });
    for (const rule of [refusing, failing])
      expect((await replica().run(presuming(number, rule))).id).toBe(id);
    await expect(replica().run(presuming('none', refusing))).rejects.toMatchObject({
      code: 'record_not_found',
    });
    await expect(replica().run(presuming('none', failing))).rejects.toThrow(TypeError);
  });
});

describe('a document from before the snapshot', () => {
  it('is read from the log as its last action left it, in this process and after a restart', async () => {
    const { id, number } = await first.invoice();
    const left = [];
    for (const writer of [first, first, replica(), replica()]) {
      await writer.pass();
      await writer.pay(number, '1');
      left.push((await writer.pay(id, '10')).open);
    }
    expect(left).toEqual(['89.00', '78.00', '67.00', '56.00']);
  });

  it('keeps nothing of an action that was taken back', async () => {
    const { id } = await first.invoice();
    await first.pass();
    const intercept = (store) => ({
      append: (book, at, events) =>
        events.some(({ line }) => line.includes('"33.00"'))
          ? Promise.reject(new AppendTooLarge('it is too large'))
          : store.append(book, at, events),
    });
    const writer = replica({ intercept });
    await expect(writer.pay(id, '33')).rejects.toMatchObject({ code: 'too_large_for_store' });
    await writer.pass();
    expect((await writer.pay(id, '1')).open).toBe('99.00');
  });

  it('is not acted on if its event has been damaged since the log was checked', async () => {
    const { id } = await first.invoice();
    await first.pass();
    const last = `(SELECT max(position) FROM events WHERE length(line) = (SELECT max(length(line)) FROM events))`;
    tamper(join(folder(), 'events'), `UPDATE events SET line = substr(line, 1, 99) WHERE position = ${last}`);
    await expect(first.pay(id, '1')).rejects.toMatchObject({ code: 'log_damaged' });
  });
});
