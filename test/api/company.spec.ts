/** The rules of a company's book. A refused command writes nothing. */
import { defaultChart } from '@counterfoil/company';
import { roles } from '@counterfoil/ledger';
import { eventsOf } from '../support/books';
import { entry, refusedAs, rowsIn, strictBook, totalsIn } from '../support/company';
import { useServer } from '../support/server';

const server = useServer();
const sale = (date = '2025-03-01', more = {}) =>
  entry(date, { 'Assets:Bank': 100, 'Income:Sales': -100 }, more);
const netIncome = async (book) => (await totalsIn(book, 'income')).netIncome;
const numbersOf = async (book) => (await eventsOf(book)).flatMap(({ data }) => data.number ?? []);

async function expectRefusal(book, code, act) {
  const { length } = await eventsOf(book);
  await expect(act()).rejects.toMatchObject(refusedAs(code));
  expect(await eventsOf(book)).toHaveLength(length);
}

describe('a locked period', () => {
  it('takes nothing, by any path', async () => {
    const book = await server.openBook();
    const text = '2025-04-02 Fine\n  Assets:Bank  1 USD\n  Income:Sales\n';
    const { id } = await book.post(sale());
    await book.lock('2025-03');
    const backdated = sale('2025-04-01');
    backdated.postings[0].date = '2025-03-31';
    const event = { specversion: '1.0', id: '1', source: 'erp', type: 'counterfoil.entry', data: sale() };
    const paths = [
      () => book.post(sale('2025-03-31')),
      () => book.post(backdated),
      () => book.postBatch([sale('2025-04-01'), sale()]),
      () => book.reverse(id, { date: '2025-03-02' }),
      () =>
        book.importJournal({
          files: [{ path: 'j', text: text.repeat(3_000) + text.replace('04-02', '03-02') }],
        }),
      async () =>
        Promise.reject({
          problem: (
            await server.request('POST', `/v1/books/${book.book}/inbox`, event, {
              'content-type': 'application/cloudevents+json',
            })
          ).body,
        }),
    ];
    for (const act of paths) await expectRefusal(book, 'period_locked', act);
    await book.reverse(id, { date: '2025-04-01' });
    await book.changeStatus(id, { status: 'cleared' });
    await expectRefusal(book, 'already_locked', () => book.lock('2025-02-01'));
    await expectRefusal(book, 'future_date', () => book.lock('2999'));
    await book.reopen('A late sale');
    await book.post(sale());
    await expectRefusal(book, 'nothing_to_reopen', () => book.reopen('Again'));
  });
});

describe('years', () => {
  it('close in order, each once', async () => {
    const book = await strictBook(server);
    await book.postBatch([sale('2023-05-01'), sale('2025-05-01')]);
    await expectRefusal(book, 'close_out_of_order', () => book.closeYear(2024));
    await book.lock('2023-12');
    await book.closeYear(2023);
    for (const year of [2023, 2025])
      await expectRefusal(book, 'close_out_of_order', () => book.closeYear(year));
    await expectRefusal(book, 'fiscal_year_fixed', () => book.open({ fiscalStartMonth: 4 }));
    const closing = (await eventsOf(book)).find(({ data }) => data.kind === 'closing');
    await expectRefusal(book, 'closing_entry', () => book.reverse(closing.id));
  });

  it('take post-close entries until a later date is locked, and reverse them on reopening', async () => {
    const book = await strictBook(server);
    const reserve = (date, lines = { 3200: 30, 3100: -30 }) =>
      book.post(entry(date, lines, { kind: 'post-close' }));
    await book.post(sale());
    await expectRefusal(book, 'post_close_not_open', () => reserve('2025-12-31'));
    await book.closeYear(2025);
    await expectRefusal(book, 'post_close_not_open', () => reserve('2025-12-30'));
    await expectRefusal(book, 'post_close_account', () => reserve('2025-12-31', { 6030: 1, 1000: -1 }));
    await reserve('2025-12-31');
    await server.stop();
    await server.start();
    expect(await rowsIn(book, 'balance-sheet')).toMatchObject({ Reserves: 30, 'Retained Earnings': 70 });
    await book.lock('2026-01');
    await expectRefusal(book, 'post_close_not_open', () => reserve('2025-12-31'));
    for (const reason of ['January', 'The year']) await book.reopen(reason);
    expect(await totalsIn(book, 'balance-sheet')).toMatchObject({
      retainedEarnings: 0,
      currentEarnings: 100,
      equity: 100,
    });
  });

  it('open with balances that agree, unless the difference is to go to equity', async () => {
    const book = await strictBook(server);
    const opening = { date: '2025-01-01', balances: { 1640: '900', 1650: '100', 2000: '300' } };
    await expectRefusal(book, 'unbalanced', () => book.postOpening(opening));
    await book.postOpening({ ...opening, absorbsDifference: true });
    expect(await rowsIn(book, 'balance-sheet')).toMatchObject({
      'Equipment, net': 800,
      'Opening Balances': 500,
    });
  });
});

describe('a strict book', () => {
  it('posts only to postable accounts of one chart, and numbers its entries without gaps', async () => {
    const book = await server.openBook({ strict: true, currency: 'USD' });
    await expectRefusal(book, 'no_chart', () => book.post(sale()));
    await book.loadChart('standard', { standard: true });
    await book.loadChart('tax', { accounts: [{ account: 'Expenses:Allowance', role: 'other-expense' }] });
    await book.declareAccount('Expenses:Rent', { locked: true });
    await book.declareAccount('Expenses:Travel', { inactive: true });
    await book.declareUnit('NOR');
    const { id } = await book.post(sale(), 'key');
    const refusals = {
      'Expenses:Typo': 'unknown_account',
      Expenses: 'unknown_account',
      'Expenses:Rent': 'account_locked',
      'Expenses:Travel': 'account_inactive',
      'Expenses:Allowance': 'mixed_charts',
    };
    for (const [account, code] of Object.entries(refusals))
      await expectRefusal(book, code, () => book.post(entry('2025-03-01', { 1000: -1, [account]: 1 })));
    await expectRefusal(book, 'unknown_account', () =>
      book.importJournal({ files: [{ path: 'j', text: '2025-01-01 x\n  Assets:Bank  1 USD\n  Typo\n' }] }),
    );
    await expectRefusal(book, 'future_date', () => book.post(sale('2999-01-01')));
    await expectRefusal(book, 'unknown_unit', () => book.post(sale('2025-03-01', { unit: 'SUD' })));
    await expectRefusal(book, 'role_fixed', () =>
      book.declareAccount('Income:Sales', { role: 'other-income' }),
    );
    await expectRefusal(book, 'strict_book_fixed', () => book.open({ strict: false }));
    await book.post(sale(), 'key');
    await book.postBatch([sale(), sale('2024-01-01'), sale('2025-03-01', { unit: 'NOR' })]);
    await book.reverse(id, { date: '2025-04-01' });
    expect(await numbersOf(book)).toEqual([
      'JE-2025-000-0000000001',
      'JE-2025-000-0000000002',
      'JE-2024-000-0000000001',
      'JE-2025-NOR-0000000001',
      'JE-2025-000-0000000003',
    ]);
  });

  it.each([
    [{ role: 'cash', code: '1000' }, 'code'],
    [{ role: 'cash', code: '2999' }, 'code'],
    [{ role: 'cash', isDefault: true }, 'isDefault'],
    [{ role: 'cash', contraOf: 'Income:Sales' }, 'contraOf'],
    [{ role: 'operating-income', contraOf: 'Income:Returns' }, 'contraOf'],
  ])('refuses the account %j', async (attributes, field) => {
    await expect((await strictBook(server)).declareAccount('Assets:New', attributes)).rejects.toMatchObject({
      problem: { code: 'invalid_account', field },
    });
  });

  it('has a standard chart with a default for every role, which saves and loads again', async () => {
    expect(
      defaultChart()
        .accounts.filter(({ isDefault }) => isDefault)
        .map(({ role }) => role)
        .sort(),
    ).toEqual(roles.toSorted());
    const [book, other] = [await strictBook(server), await server.openBook({ strict: true })];
    await book.declareAccount('Assets:Savings', { role: 'cash' });
    const saved = await book.chart('standard', { minPosition: 'latest' });
    expect(saved.accounts.at(-1)).toEqual({ account: 'Assets:Savings', role: 'cash', code: '1001' });
    await other.loadChart('copy', saved);
    expect(await other.chart('copy', { minPosition: 'latest' })).toEqual(saved);
    await expectRefusal(book, 'default_chart', () => book.loadChart('standard', { inactive: true }));
  });
});

describe('drafts and sub-ledgers', () => {
  it('count only once posted', async () => {
    const book = await strictBook(server);
    const { id } = await book.addDraft(entry('2025-03-01', { 1000: 100, 4000: -90 }));
    await expectRefusal(book, 'unbalanced', () => book.changeDraft(id, 'lock'));
    await book.editDraft(id, sale());
    await book.changeDraft(id, 'lock');
    await expectRefusal(book, 'wrong_state', () => book.editDraft(id, sale()));
    await expectRefusal(book, 'wrong_state', () => book.changeDraft(id, 'discard'));
    expect(await netIncome(book)).toBe(0);
    const posted = await book.changeDraft(id, 'post');
    expect((await book.entry(posted.id, { minPosition: 'latest' })).number).toBe('JE-2025-000-0000000001');
    await expectRefusal(book, 'draft_not_found', () => book.changeDraft(id, 'post'));

    await book.declareSubLedger('march');
    await book.post(sale('2025-03-05', { subLedger: 'march' }));
    expect(await netIncome(book)).toBe(100);
    await book.lock('2025-03');
    await expectRefusal(book, 'period_locked', () => book.declareSubLedger('march', { state: 'posted' }));
    await book.reopen('For March');
    await book.declareSubLedger('march', { state: 'posted' });
    expect(await netIncome(book)).toBe(200);
    await book.declareSubLedger('march', { state: 'locked' });
    await expectRefusal(book, 'sub_ledger_locked', () =>
      book.post(sale('2025-04-01', { subLedger: 'march' })),
    );
    await expectRefusal(book, 'wrong_state', () => book.discardSubLedger('march'));
    expect((await book.company({ minPosition: 'latest' })).drafts).toEqual({});
  });
});

describe('blueprints', () => {
  const line = (account, side, amount) => ({ account, side, amount });
  const payroll = {
    parameters: ['gross'],
    lines: [
      line('6010', 'debit', 'gross'),
      line('2200', 'credit', 'gross / 8'),
      line('2100', 'credit', 'gross * 7 / 8'),
    ],
  };
  const batch = (gross, more = {}) => ({
    date: '2025-03-31',
    ...more,
    calls: [
      { blueprint: 'capital/deposit', parameters: { amount: '500' } },
      { blueprint: 'payroll/salary', parameters: { gross }, subLedger: 'march' },
    ],
  });

  it('are previewed, and committed as drafts or entries, all or nothing', async () => {
    const book = await strictBook(server);
    const { position } = await book.setBlueprint('payroll/salary', payroll);
    const { entries } = await book.previewBatch(batch('100'));
    expect(entries.map(({ postings }) => postings.map(({ amount }) => amount.quantity))).toEqual([
      ['500.00', '-500.00'],
      ['100.00', '-12.50', '-87.50'],
    ]);
    expect(await eventsOf(book)).toHaveLength(position);
    await book.setBlueprint('short', { ...payroll, lines: payroll.lines.slice(0, 2) });
    const short = { date: '2025-03-31', calls: [{ blueprint: 'short', parameters: { gross: '1' } }] };
    await expectRefusal(book, 'unbalanced', () => book.commitBatch(short));
    await expectRefusal(book, 'unknown_sub_ledger', () => book.commitBatch(batch('100', { isStrict: true })));
    await expect(book.commitBatch(batch('-8'))).rejects.toThrow('cannot be negative');
    await book.commitBatch(batch('100', { postsEntries: true, postsSubLedgers: true }));
    const { ids } = await book.commitBatch(batch('800'));
    expect(await netIncome(book)).toBe(-100);
    expect(Object.keys((await book.company({ minPosition: 'latest' })).drafts)).toEqual(ids);
    const posted = (await eventsOf(book)).findLast(({ type }) => type === 'EntryPosted');
    expect(posted.data.tags).toMatchObject({ 'blueprint-parameters': 'gross=100' });
  });

  it.each(['net * 2', 'gross +', 'market(gross)', '"text"'])('refuse the amount %s', async (amount) => {
    const book = await server.openBook();
    await expect(
      book.setBlueprint('x', { ...payroll, lines: [line('6010', 'debit', amount)] }),
    ).rejects.toMatchObject({ problem: { status: 400 } });
  });
});
