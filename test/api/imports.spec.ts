import { join } from 'node:path';
import { CommandService } from '@counterfoil/command';
import { openSqliteEventStore, openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { eventsOf, textOf, totalsOf, usd } from '../support/books';
import { describeIf, hasOracles, oracle } from '../support/oracles';
import { closedAfterEach } from '../support/scratch';
import { useServer } from '../support/server';

const server = useServer({ snapshotInterval: 5 });
const own = closedAfterEach();

const spend = (date, what, quantity) => `${date} ${what}\n  Expenses  ${quantity} USD\n  Bank\n\n`;
const [coffee, rent, books] = [
  spend('2026-01-05', 'Coffee', '3.00'),
  spend('2026-02-01', 'Rent', '900.00'),
  spend('2026-03-01', 'Books', '20.00'),
];
const importing = (book, text, { path = 'main.journal', ...options } = {}) =>
  book.importJournal({ files: [{ path, text }], ...options });
const spent = async (book, parameters = {}) =>
  totalsOf(await book.balance({ minPosition: 'latest', ...parameters }))['Expenses'];

async function bookWith(text) {
  const book = server.book();
  await importing(book, text);
  return book;
}

it('counts identical transactions, and adds nothing the second time', async () => {
  const text = `${coffee + coffee}P 2026-01-01 EUR 1.10 USD\n~ monthly\n  Expenses  9 USD\n  Bank\n`;
  const book = server.book();
  const first = await importing(book, text);
  const again = await importing(book, `; reformatted\n${text.replaceAll('  ', '\t').replace('3.00', '3.0')}`);
  expect(first).toMatchObject({ entries: { added: 2 }, prices: { added: 1 }, budgets: { added: 1 } });
  expect(again).toMatchObject({
    position: first.position,
    entries: { added: 0, unchanged: 2 },
    prices: { added: 0 },
    budgets: { added: 0 },
  });
  expect(await spent(book)).toBe('6.00 USD');
});

it("serves prices, assertions and tags in hledger-web's declared shapes", async () => {
  const book = await bookWith(
    'account Assets:Euro  ; site: north\nP 2026-01-01 EUR 1.125 USD\n' +
      '2026-01-05=2026-01-06 * (7) Exchange  ; trip: Oslo\n' +
      '  Assets:Euro  1,000.50 EUR @ 1.10 USD = 1,000.50 EUR\n  ! Bank  ; date:2026-01-07\n  (Goal)  1\n',
  );
  const read = (list) => book.request('GET', `/hledger/${list}?minPosition=latest`);
  const [{ tpostings }] = await read('transactions');
  expect(tpostings[0]).toMatchObject({
    pamount: [{ aquantity: { floatingPoint: 1000.5 }, aprice: { tag: 'UnitPrice' } }],
    pbalanceassertion: { baamount: { acommodity: 'EUR' } },
  });
  expect(await read('prices')).toMatchObject([{ mprate: { decimalMantissa: 1125, decimalPlaces: 3 } }]);
  expect((await read('accounts')).find(({ aname }) => aname === 'Assets:Euro')).toMatchObject({
    adeclarationinfo: { aditags: [['site', 'north']] },
  });
  expect(await read('accounttransactions/Bank')).toHaveLength(1);
});

it('previews an import without recording anything', async () => {
  const preview = (book, text, amend?) =>
    server.request('POST', `/v1/books/${book.book}/imports/preview`, {
      files: [{ path: 'main.journal', text }],
      amend,
    });
  const book = server.book();
  expect((await preview(book, coffee)).body).toMatchObject({ position: 0, entries: { added: 1 } });
  await expect(book.settings()).rejects.toMatchObject({ problem: { code: 'book_not_found' } });

  const { position } = await importing(book, coffee + rent);
  expect((await preview(book, coffee + books)).body.code).toBe('import_changed');
  expect((await preview(book, coffee + books, true)).body.entries).toEqual({
    added: 1,
    unchanged: 1,
    edited: 0,
    removed: 1,
  });
  expect(await eventsOf(book)).toHaveLength(position);
});

it('adds only what is new in a grown file, wherever it stands', async () => {
  const book = await bookWith(coffee + rent);
  expect(
    (await importing(book, spend('2025-12-31', 'Old', '1.00') + coffee + coffee + rent)).entries,
  ).toMatchObject({ added: 2, unchanged: 2 });
  expect(await spent(book)).toBe('907.00 USD');
});

it('reports edits and removals without writing, and amends them on their own dates', async () => {
  const book = await bookWith(`${coffee + rent}P 2026-01-01 EUR 1.10 USD\n`);
  const edited = `${rent.replace('900', '950') + books}P 2026-01-01 EUR 1.20 USD\n`;
  const before = await eventsOf(book);
  await expect(importing(book, edited)).rejects.toMatchObject({
    problem: {
      status: 409,
      changes: [
        {
          change: 'edited',
          was: '2026-02-01 Rent (Expenses 900.00 USD)',
          now: { file: 'main.journal', line: 1 },
        },
        { change: 'edited', kind: 'price' },
        { change: 'removed', was: expect.stringContaining('Coffee') },
      ],
    },
  });
  expect(await eventsOf(book)).toEqual(before);

  const amended = await importing(book, edited, { amend: true });
  expect(amended.entries).toEqual({ added: 1, unchanged: 0, edited: 1, removed: 1 });
  expect([await spent(book), await spent(book, { end: '2026-02' })]).toEqual(['970.00 USD', undefined]);
  expect((await book.prices()).prices).toMatchObject([{ price: usd('1.20') }]);
  expect((await importing(book, edited)).position).toBe(amended.position);
});

it('leaves alone an entry that was reversed through the API', async () => {
  const book = await bookWith(coffee + rent);
  await book.reverse((await book.register({ minPosition: 'latest' })).rows[0].entryId);
  await importing(book, coffee + rent);
  await importing(book, rent);
  expect(await spent(book)).toBe('900.00 USD');
});

describe('several files in one book', () => {
  it('do not take each other for removed', async () => {
    const book = await bookWith(coffee);
    await importing(book, rent, { path: 'other.journal' });
    await importing(book, coffee + books);
    expect(await spent(book)).toBe('923.00 USD');
  });

  it('recognise a renamed file, grown or edited', async () => {
    const book = await bookWith(coffee + rent + books);
    await importing(book, coffee + coffee + rent + books, { path: 'renamed.journal' });
    const edited = coffee + coffee + rent.replace('900', '950') + books;
    await expect(importing(book, edited, { path: 'third.journal' })).rejects.toMatchObject({
      problem: { code: 'import_changed' },
    });
    await importing(book, edited, { path: 'third.journal', amend: true });
    expect(await spent(book)).toBe('976.00 USD');
  });

  it('add nothing for a part of what was imported', async () => {
    const book = await bookWith(coffee + rent + books);
    expect((await importing(book, coffee, { path: 'january.journal' })).entries).toMatchObject({
      added: 0,
      unchanged: 1,
    });
  });

  it('ask for the source when a small overlap could mean either', async () => {
    const book = await bookWith(coffee + rent + books);
    const other = coffee + spend('2026-04-01', 'Bus', '2.00');
    await expect(importing(book, other, { path: 'b.journal' })).rejects.toMatchObject({
      problem: { code: 'import_ambiguous' },
    });
    await importing(book, other, { path: 'b.journal', source: 'b.journal' });
    await importing(book, other, { path: 'b.journal' });
    expect(await spent(book)).toBe('928.00 USD');
  });
});

describe('a large file', () => {
  const large = Array.from({ length: 6000 }, (_, index) =>
    spend('2026-01-01', `Item ${index % 50}`, '1.00'),
  ).join('');

  it('writes nothing, not even the book, if its last line is wrong', async () => {
    const book = server.book();
    await expect(importing(book, `${large}2026-13-01 Late\n`)).rejects.toMatchObject({
      problem: { status: 422, problems: [{ file: 'main.journal', line: 24_001, text: '2026-13-01 Late' }] },
    });
    await expect(book.settings()).rejects.toMatchObject({ problem: { status: 404 } });
  });

  it('writes nothing if its last entry would break a floor', async () => {
    const book = await server.openBook();
    await book.declareAccount('Bank', { floor: usd('-5999') });
    await expect(importing(book, large)).rejects.toMatchObject({ problem: { code: 'below_floor' } });
    expect(await eventsOf(book)).toHaveLength(2);
  });

  it('is finished by repeating an interrupted import', async () => {
    const book = server.book();
    const eventStore = own(openSqliteEventStore(join(server.folder, 'events.sqlite')));
    const snapshotStore = own(openSqliteSnapshotStore(join(server.folder, 'snapshots.sqlite')));
    const interrupt = (done) => expect(done).toBe(0);
    const dying = own(new CommandService({ eventStore, snapshotStore, log: () => undefined }));
    await expect(
      dying.importJournal(
        book.book,
        { files: new Map([['main.journal', large]]) },
        { actor: 'test' },
        interrupt,
      ),
    ).rejects.toThrow();

    const { entries } = await importing(book, large);
    expect([entries.unchanged > 0, entries.added > 0, entries.unchanged + entries.added]).toEqual([
      true,
      true,
      6000,
    ]);
    expect(await spent(book)).toBe('6000.00 USD');
  });

  it('goes in once when two people import it at the same time', async () => {
    const book = server.book();
    await Promise.all([importing(book, large), importing(book, large)]);
    expect(await spent(book)).toBe('6000.00 USD');
  });
});

describe('an export of awkward entries', () => {
  let text, balances;
  beforeAll(async () => {
    const book = await bookWith(
      'commodity 1.000,00 EUR\n2026-01-01 Opening\n  Assets:Euro  1.234,5 EUR\n  Equity\n',
    );
    const shares = (quantity, more) => ({
      account: 'Assets:Shares',
      amount: { quantity, commodity: 'Fund 1' },
      ...more,
    });
    await book.declareAccount('Assets:Euro', { type: 'cash', code: '1010', note: 'two\nlines' });
    await book.setBudget({
      period: 'every 2 months from 2026-01',
      postings: [{ account: 'Expenses', amount: usd('5') }],
    });
    const { ids } = await book.postBatch([
      {
        date: '2026-01-02',
        description: '* (1) odd  ; text',
        note: 'see [2026/13/45]\ndate: never\nKey:: (',
        postings: [shares('3', { price: usd('33.333') }), { account: 'Bank', amount: usd('-100.00') }],
      },
      {
        date: '2026-01-03',
        status: 'cleared',
        tags: { date: 'soon' },
        postings: [
          { account: 'Fees', amount: usd('0.0001'), date: '2026-02-01', status: 'unmarked' },
          { account: 'Bank' },
        ],
      },
      {
        date: '2026-01-04',
        postings: [
          shares('-1', { lot: { price: usd('33.333') }, totalPrice: usd('40') }),
          { account: 'Bank', amount: usd('40') },
          { account: 'Gains' },
        ],
      },
      {
        date: '2026-01-05',
        postings: [
          shares('1', { lot: { price: usd('7') } }),
          { account: 'Bank' },
          { account: 'Goal', kind: 'virtual', amount: usd('1000') },
        ],
      },
    ]);
    await book.reverse(ids[0], { reason: 'mistake' });
    text = await textOf(book.journal({ minPosition: 'latest' }));
    balances = totalsOf(await book.balance(), 'own');
  });

  it('reads back to the same balances', async () => {
    expect(totalsOf(await (await bookWith(text)).balance({ minPosition: 'latest' }), 'own')).toEqual(
      balances,
    );
  });

  describeIf(hasOracles, 'ledger and hledger are not installed', 'in the oracles', () => {
    it.each([
      ['ledger', ['--no-total', '--flat']],
      ['hledger', ['--no-total']],
    ])('%s reads the same balances', (tool, options) => {
      expect(
        oracle(tool, ['-f', '-', 'bal', ...options], text)
          .trim()
          .split(/\n\s*/),
      ).toEqual([
        '1.234,50 EUR  Assets:Euro',
        '32.9999 USD  Bank',
        '-1.234,50 EUR  Equity',
        '0.0001 USD  Fees',
        '-6.6670 USD  Gains',
        '1000.0000 USD  Goal',
      ]);
    });
  });
});
