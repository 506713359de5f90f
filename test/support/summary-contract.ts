/**
 * Reports from the summaries and totals, against the same reports from every document and posting. `SUMMARY_HISTORIES`
 * runs more random histories, and `SEED` says which is the first.
 */
import { addDays } from '@counterfoil/calendar';
import { firstPreviousHash, seal } from '@counterfoil/event-store';
import { eventVersions } from '@counterfoil/ledger';
import { stockReconciliation } from '@counterfoil/orders';
import { rewoundEventsMax } from '@counterfoil/read-models';
import { Minor } from '@counterfoil/records';
import { digest } from '@counterfoil/reports';
import { createProjectors } from '@counterfoil/server';
import { builtInLedger, stockOnHand, turnover } from '@counterfoil/stock';
import { taxReport } from '@counterfoil/tax';
import { LoggedBook, tieOut } from '@counterfoil/tie-out';
import { EnteredBook, inDateOrder, inOtherOrder } from '../model/entering';
import { historyOf } from '../model/histories';
import { randomFrom } from './random';
import { RandomHistory } from './random-documents';

const first = Number(process.env.SEED ?? 1);
const seeds = Array.from({ length: Number(process.env.SUMMARY_HISTORIES ?? 2) }, (_, index) => first + index);

const idAt = (position) =>
  `00000000-${Number(position).toString(16).padStart(4, '0')}-8000-8000-${'0'.repeat(12)}`;

/** A book in memory as a log, whose ids have to name their positions. */
function logOf({ events, commandEnds }) {
  const withIds = (name, value) =>
    name === 'reverses' ? idAt(value) : name === 'entries' ? value.map(idAt) : value;
  let previousHash = firstPreviousHash;
  return events.map(({ type, data, position }) => {
    const end = commandEnds.find((own) => own >= position);
    const sealed = seal({
      ...{ book: 'b', position, id: idAt(position), type, version: eventVersions[type], previousHash },
      ...{
        recordedAt: '2026-01-01T00:00:00.000Z',
        actor: 'test',
        ...(end > position && { commandEndsAt: end }),
      },
      data: JSON.parse(JSON.stringify(data), withIds),
    });
    previousHash = sealed.event.hash;
    return sealed;
  });
}

async function reportsOf(source, { from, to, interval, groupBy, unit }, readsPostings) {
  const minor = new Minor(source.catalog.settings.currency);
  return {
    tax: await taxReport(source, { from, to }, interval),
    onHand: await stockOnHand(source.records, minor, to),
    turnover: await turnover(source.records, builtInLedger, { from, to }),
    stock: await stockReconciliation(source.records, minor, to, [], () => '0'),
    tieOut: await tieOut(source, to),
    digest: await digest(source, { from, to, groupBy, unit }, { readsPostings }),
  };
}

/** `open` gives empty `{log, stores, readModels}`. */
export function summaryContract(open) {
  let log, readModels, projectors;
  beforeEach(async () => {
    const opened = await open();
    ({ log, readModels } = opened);
    projectors = createProjectors(log, opened.stores);
  });

  async function project(events) {
    if (events.length > 0) await log.append('b', events[0].event.position - 1, events);
    for (const projector of projectors) await projector.catchUp('b');
  }

  /** Gives the kinds of documents that it took every one of. */
  async function expectSameReports(position, question) {
    const source = await readModels.source('b', position);
    const scanned = new Set();
    const scan = (kind, filter) => {
      if (filter?.ids === undefined) scanned.add(kind.name);
      return source.records.scan(kind, filter);
    };
    const isEarlier = position < (await readModels.position('b'));
    const summed = await reportsOf({ ...source, records: { ...source.records, scan } }, question, isEarlier);
    const plain = await reportsOf(
      { ...source, records: { ...source.records, summary: undefined } },
      question,
      true,
    );
    expect({ position, question, ...summed }).toEqual({ position, question, ...plain });
    return ['invoice', 'bill', 'credit-note', 'payment', 'order', 'stock-movement'].filter((kind) =>
      scanned.has(kind),
    );
  }

  /** Projects it in uneven batches, and asks on the way, as of earlier positions, and after a rebuild. */
  async function expectSummed(book, seed) {
    const { below, pick } = randomFrom(seed);
    const events = logOf(book);
    const days = book.entries.map(({ date }) => date);
    const question = () => {
      const [from, to] = [
        pick([pick(days), '2025-01-01', '2025-02-01']),
        pick([...days, '2025-12-31']),
      ].sort();
      const groupBy = pick([[], ['month'], ['unit', 'activity'], ['month', 'activity'], ['side']]);
      const unit = pick([undefined, undefined, 'NOR']);
      return { from, to, interval: pick([undefined, 'month', 'quarter']), groupBy, unit };
    };
    const ends = book.commandEnds.filter(
      (end) => end > events.findIndex(({ event }) => event.type === 'EntryPosted'),
    );
    const cuts = [...new Set([...Array.from({ length: 3 }, () => pick(ends)), events.length])].sort(
      (a, b) => a - b,
    );
    for (const [index, cut] of cuts.entries()) {
      await project(events.slice(cuts[index - 1], cut));
      expect(await expectSameReports(cut, question())).toEqual([]);
    }
    expect(await expectSameReports(pick(ends), question())).toEqual([]);
    // Perhaps inside a command.
    await expectSameReports(ends[0] + below(events.length - ends[0]), question());

    for (const projector of projectors) await projector.reset('b');
    await project([]);
    expect(await expectSameReports(pick(ends), question())).toEqual([]);
    const logged = new LoggedBook();
    for (const { event } of events) logged.add(event);
    const date = addDays(pick(days), below(2));
    expect(await tieOut(await readModels.source('b', events.length), date)).toEqual(
      await tieOut(logged, date),
    );
  }

  it.each(seeds)('give the same for a company that enters out of date order: seed %i', async (seed) => {
    const history = historyOf(seed);
    await expectSummed(inOtherOrder(history) ?? inDateOrder(history), seed);
  });

  it.each(seeds)('give the same for random documents, and once they are undone: seed %i', async (seed) => {
    const history = new RandomHistory(7919 * seed, seed % 2 === 0);
    for (let step = 0; step < 40; step++) history.step();
    if (seed % 2 === 0) history.unwind();
    await expectSummed(history.book, seed);
  });

  describe('of what is not plain', () => {
    const year = { from: '2025-01-01', to: '2025-12-31', groupBy: ['activity'] };
    let book;
    const post = (date, amounts) =>
      book.request('entries', {
        date,
        description: 'By hand',
        postings: Object.entries(amounts).map(([account, quantity]) => ({
          account,
          amount: { quantity, commodity: 'EUR' },
        })),
      });
    const issue = (list, date, ...lines) => book.request(list, { party: 'a', date, approve: true, lines });
    const accountFor = (use) => [...book.catalog.all('account')].find(([, own]) => own.use === use)[0];
    const scannedAtEnd = async () => {
      await project(logOf(book));
      return expectSameReports(book.events.length, year);
    };
    beforeEach(() => {
      book = new EnteredBook({ currency: 'EUR' });
      issue('invoices', '2025-01-10', { price: '100', taxCodes: ['S'] });
    });

    it('read only the returns, uncoded tax and lines on control accounts again', async () => {
      post('2025-02-01', { [accountFor('output-tax')]: '21.00', 'Assets:Bank': '-21.00' });
      post('2025-02-02', {
        [accountFor('input-tax')]: '2.00',
        'Expenses:Rent': '10.00',
        'Assets:Bank': '-12.00',
      });
      issue('bills', '2025-02-03', { price: '40', account: accountFor('input-tax') });
      issue('bills', '2025-02-04', { price: '7', account: 'Assets:Receivables' });
      expect(await scannedAtEnd()).toEqual([]);
      const { rows, returnsPaid } = await taxReport(await readModels.source('b', book.events.length), year);
      expect([rows.map(({ code, tax }) => `${code} ${tax}`), returnsPaid.map(({ paid }) => paid)]).toEqual([
        ['S 21.00', 'uncoded 42.00'],
        ['21.00'],
      ]);
    });

    it('count what an account held before it was known to be a bank or tax account', async () => {
      book.request('accounts/Liabilities:Levy', { role: 'other-current-liability', chart: 'standard' });
      post('2025-03-01', { 'Liabilities:Levy': '-5.00', 'Assets:Bank': '5.00' });
      book.request('tax-codes/V', {
        name: 'Levy',
        rates: [{ percent: '1' }],
        outputAccount: 'Liabilities:Levy',
      });
      book.request('bank-accounts/main', { name: 'Main', account: 'Assets:Bank' });
      post('2025-02-01', { 'Liabilities:Levy': '-3.00', 'Assets:Bank': '3.00' });
      expect(await scannedAtEnd()).toEqual([]);
      const { checks } = await tieOut(await readModels.source('b', book.events.length), year.to);
      expect(checks.find(({ name }) => name === 'Main')).toMatchObject({
        detail: '8.00',
        unexplained: '0.00',
      });
    });

    it.each([
      ['tax', { role: 'taxes-payable', use: 'output-tax' }],
      ['customers', { role: 'receivables' }],
    ])('give way to the documents where the account of a line becomes one of %s', async (_, attributes) => {
      book.request('accounts/Assets:Other', {
        role: 'other-current-asset',
        chart: 'standard',
      });
      issue('invoices', '2025-03-01', { price: '30', account: 'Assets:Other' });
      book.record([{ type: 'AccountDeclared', data: { account: 'Assets:Other', attributes } }]);
      expect(await scannedAtEnd()).toContain('invoice');
    });

    it.each([
      [
        'its entry',
        ({ type }) => type === 'EntryPosted',
        (text) => text.replaceAll('121.00', '122.00').replace('"-21.00"', '"-22.00"'),
      ],
      [
        'its record',
        ({ data }) => data.kind === 'invoice',
        (text) => text.replaceAll('"121.00"', '"120.00"').replaceAll('"21.00"', '"20.00"'),
      ],
    ])('show an invoice as unexplained if %s is wrong', async (_, isChanged, change) => {
      for (const event of book.events.filter(isChanged))
        event.data = JSON.parse(change(JSON.stringify(event.data)));
      expect(await scannedAtEnd()).toEqual([]);
      const { checks } = await tieOut(await readModels.source('b', book.events.length), year.to);
      expect(checks.filter(({ unexplained }) => Number(unexplained) !== 0)).toMatchObject([
        { name: 'receivables', unexplained: '1.00' },
        { name: 'output-tax', unexplained: '1.00' },
      ]);
    });

    it('give way to the documents as of a position whose later lines are forgotten', async () => {
      const before = book.events.length;
      issue('invoices', '2025-01-11', { price: '200', taxCodes: ['S'] });
      const forgotten = book.events.length;
      book.record(Array(rewoundEventsMax).fill({ type: 'BookUpdated', data: book.catalog.settings }));
      const kept = book.events.length;
      issue('invoices', '2025-01-12', { price: '300', taxCodes: ['S'] });
      const events = logOf(book);
      await project(events.slice(0, forgotten));
      await project(events.slice(forgotten));
      expect(await expectSameReports(before, year)).toContain('invoice');
      expect(await expectSameReports(kept, year)).toEqual([]);
    });
  });
}
