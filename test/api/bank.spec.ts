import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { Sum } from '@counterfoil/money';
import fc from 'fast-check';
import { ofx } from '../../libs/formats/bank-files/test/bank-files';
import { balances, latest, linesOf, splitMatchAndOverlap, stage } from '../support/bank-scenarios';
import { transfer, usd } from '../support/books';
import { useServer } from '../support/server';
import { sharedPath } from '../support/shared';

const server = useServer();
const everything = { post: true, unmapped: true };
const refusal = (code) => ({ problem: { code } });
const company = () =>
  server
    .openBook({ currency: 'USD', strict: true })
    .then(async (book) => (await book.loadChart('main', { standard: true }), book));

async function imported(book, lines, options?) {
  const { id } = await stage(book, lines, options);
  await book.bank.runJob(id, 'match');
  return book.bank.runJob(id, 'import', everything);
}

function invoice(book, number, gross, { type = 'invoice', party = 'Harbour Cafe Ltd' } = {}) {
  const data = {
    number,
    date: '2026-03-01',
    party: { name: party },
    currency: 'USD',
    net: gross,
    tax: '0',
    gross,
    lines: [{ description: 'Beans', net: gross }],
  };
  return book.business.publish({ source: 'erp', id: number, type: `counterfoil.${type}`, data });
}

it('splits, matches and knows a line again', async () => splitMatchAndOverlap(await server.openBook()));

describe('no line is lost or doubled', () => {
  it.each([
    [
      'equal amounts on consecutive days',
      [
        ['20260301', '-2.50'],
        ['20260302', '-2.50'],
      ],
      [['20260303', '-2.50']],
      '-7.50',
    ],
    [
      'equal lines of one day',
      [['20260301', '-2.50']],
      [
        ['20260301', '-2.50'],
        ['20260301', '-2.50'],
      ],
      '-5.00',
    ],
    [
      'lines that share an id',
      [
        ['20260301', '-1.00', 'A'],
        ['20260301', '-2.00', 'A'],
      ],
      [['20260302', '-4.00', 'A', 'Other']],
      '-7.00',
    ],
    ['equal lines with their own ids', [['20260301', '-2.50', 'A']], [['20260301', '-2.50', 'B']], '-5.00'],
    [
      'a line reported late',
      [
        ['20260301', '-1.00', 'A'],
        ['20260331', '-2.00', 'B'],
      ],
      [
        ['20260215', '-4.00', 'C'],
        ['20260331', '-2.00', 'B'],
      ],
      '-7.00',
    ],
    [
      'an overlap with other text and decimals',
      [['20260301', '-1.50', 'A']],
      [['20260301', '-1,5', 'A', 'SHOP 12']],
      '-1.50',
    ],
  ])('with %s', async (_, first, second, total) => {
    const book = await server.openBook();
    for (const lines of [first, second, first, second])
      expect((await imported(book, lines)).state).toBe('complete');
    expect((await balances(book))['Assets:Bank']).toBe(`${total} USD`);
  });

  it('when a line may be an earlier one revised, or from another kind of file, until someone decides', async () => {
    const book = await server.openBook();
    await imported(book, [
      ['20260301', '-10.00', 'A'],
      ['20260302', '-3.00', 'B'],
    ]);
    const revised = await imported(book, [['20260302', '-12.00', 'A']]);
    expect(revised.counts).toMatchObject({ pending: 1, held: 1 });
    const table = await book.bank.stage({
      name: 'a.csv',
      content: 'Date,Text,Amount\n2026-03-01,shop,-10\n2026-03-02,Card 77,-3',
    });
    expect(table.jobs[0].counts).toMatchObject({ duplicate: 1, held: 1 });
    const [line] = await linesOf(book, revised.id);
    await book.bank.importLine(line.id, everything);
    expect((await balances(book))['Assets:Bank']).toBe('-25.00 USD');
  });

  it('when one file is sent twice at once, or again under its key', async () => {
    const book = await server.openBook();
    const file = { name: 'a.ofx', content: ofx([['20260301', '-1.00', 'A']]) };
    const [first, second] = await Promise.all([book.bank.stage(file, 'key'), book.bank.stage(file)]);
    expect(first.jobs[0].counts.pending + second.jobs[0].counts.pending).toBe(1);
    expect(await book.bank.stage(file, 'key')).toEqual(first);
  });

  it('when statements are CSV files whose rules make whole entries', async () => {
    const book = server.book();
    const rules = 'fields date,description,amount\naccount1 assets:bank\n';
    const send = (path, ...rows) =>
      book.importJournal({
        files: [
          { path, text: rows.map((row) => `2026-03-${row}`).join('\n') },
          { path: `${path}.rules`, text: rules },
        ],
      });
    await send('a.csv', '01,A,-1', '10,B,-2', '20,C,-4');
    await send('b.csv', '20,C,-4', '25,D,-8');
    await send('a.csv', '05,Late,-16', '26,E,-32');
    expect((await balances(book))['assets:bank']).toBe('-63 ');
    await expect(send('a.csv', '01,A,-1', '10,B,-3', '20,C,-4')).rejects.toMatchObject(
      refusal('import_changed'),
    );
  });
});

describe('a line', () => {
  it('is mapped by the first rule that fits, also one that is added later', async () => {
    const book = await server.openBook();
    await book.bank.saveRule('shops', { pattern: 'shop', account: 'Expenses:Shops', direction: 'out' });
    await book.bank.saveRule('books', { pattern: '^book', account: 'Expenses:Books', priority: 1 });
    await book.bank.saveRule('tests', { pattern: 'test', ignore: true });
    await expect(book.bank.saveRule('bad', { pattern: '(', account: 'A' })).rejects.toThrow(
      /not a valid pattern/,
    );
    const job = await stage(book, [
      ['20260301', '-1', '', 'Shop'],
      ['20260302', '-2', '', 'Bookshop'],
      ['20260303', '4', '', 'Shop'],
      ['20260304', '8', '', 'Test'],
    ]);
    expect(job.lines.map(({ state, rule }) => `${state} ${rule}`)).toEqual([
      'ready shops',
      'ready books',
      'pending undefined',
      'ignored tests',
    ]);
    await book.bank.saveRule('refunds', { pattern: 'shop', account: 'Income:Refunds', direction: 'in' });
    await book.bank.runJob(job.id, 'map');
    await book.bank.runJob(job.id, 'import', { post: true });
    expect(await balances(book)).toMatchObject({
      'Expenses:Shops': '1.00 USD',
      'Expenses:Books': '2.00 USD',
      'Income:Refunds': '-4.00 USD',
    });
  });

  it('becomes a draft unless posting is asked for, and still owns what the draft becomes', async () => {
    const book = await server.openBook();
    const job = await stage(book, [['20260301', '-5.00']], { balance: '-5.00' });
    const { id } = job.lines[0];
    const draftOf = async () => (
      await book.bank.mapLine(id, { account: 'Expenses:Food' }),
      (await book.bank.importLine(id)).drafts[0]
    );
    const discarded = await draftOf();
    expect(await balances(book)).toEqual({});
    await book.bank.undoLine(id);
    await expect(book.changeDraft(discarded, 'post')).rejects.toMatchObject(refusal('draft_not_found'));
    await book.changeDraft(await draftOf(), 'post');
    expect((await book.bank.reconciliation(job.bankAccount, latest)).isReconciled).toBe(true);
    const next = await stage(book, [['20260302', '-5.00']]);
    expect((await book.bank.runJob(next.id, 'match')).lastRun.changed).toBe(0);
    await book.bank.undoLine(id);
    expect(await balances(book)).toEqual({});
  });

  it('with a party becomes a receipt, and unbundled one for each part', async () => {
    const book = await company();
    await book.business.put('vendors', 'mill', { name: 'Mill' });
    await book.business.put('customers', 'cafe', { name: 'Cafe' });
    const [{ id }] = (await stage(book, [['20260301', '-30.00']])).lines;
    await expect(book.bank.mapLine(id, { vendor: 'mill', customer: 'cafe' })).rejects.toMatchObject(
      refusal('wrong_party'),
    );
    await expect(book.bank.mapLine(id, { customer: 'cafe', receiptType: 'sale' })).rejects.toMatchObject(
      refusal('wrong_direction'),
    );
    await book.bank.splitLine(id, {
      unbundled: true,
      parts: [
        { amount: '-50.00', vendor: 'mill' },
        { amount: '20.00', customer: 'cafe' },
      ],
    });
    await book.bank.importLine(id);
    const { records } = await book.business.list('receipts', { order: 'ascending', ...latest });
    expect(records).toMatchObject([
      { type: 'expense', amount: '50.00', statementLine: id },
      { type: 'sale', amount: '20.00' },
    ]);
    expect((await balances(book))['Assets:Bank']).toBe('-30.00 USD');
    await book.bank.undoLine(id);
    expect(await balances(book)).toEqual({});
  });

  it('matches only what is free, near, standing and of its amount and direction', async () => {
    const book = await server.openBook();
    const post = async (quantity, date) => (await book.post(transfer(quantity, { date }))).id;
    const [near, far, opposite, reversed] = [
      await post('9', '2026-03-03'),
      await post('9', '2026-03-02'),
      await post('-9', '2026-03-10'),
      await post('9', '2026-03-10'),
    ];
    await book.reverse(reversed, { date: '2026-06-01' });
    const job = await stage(book, [
      ['20260310', '-9'],
      ['20260310', '-9'],
    ]);
    expect((await book.bank.runJob(job.id, 'match')).counts).toMatchObject({ matched: 1, pending: 1 });
    const match = (entry, days?) => book.bank.matchLine(job.lines[1].id, { postings: [{ entry }], days });
    await expect(match(near)).rejects.toMatchObject(refusal('already_matched'));
    for (const entry of [far, opposite, reversed])
      await expect(match(entry)).rejects.toMatchObject(refusal('not_matchable'));
    expect((await book.bank.candidates(job.lines[1].id, latest)).posted).toEqual([]);
    await book.bank.undoLine(job.lines[0].id);
    expect((await book.balance({ status: 'cleared', ...latest })).accounts).toEqual([]);
    expect((await match(near)).state).toBe('matched');
    expect((await book.bank.matchLine(job.lines[0].id, { postings: [{ entry: far }], days: 8 })).state).toBe(
      'matched',
    );
  });

  it('that is the second side of a transfer is matched, not imported again', async () => {
    const book = await server.openBook();
    const [out] = (await stage(book, [['20260301', '-50.00']], { account: 'Assets:Bank' })).lines;
    await book.bank.mapLine(out.id, { account: 'Assets:Savings' });
    await book.bank.importLine(out.id, { post: true });
    expect(
      (await imported(book, [['20260303', '50.00']], { account: 'Assets:Savings', number: '9902' })).counts
        .matched,
    ).toBe(1);
    expect(await balances(book)).toEqual({ 'Assets:Bank': '-50.00 USD', 'Assets:Savings': '50.00 USD' });
    await expect(book.bank.undoLine(out.id)).rejects.toMatchObject(refusal('already_matched'));
  });

  it('pays the documents that it quotes or whose party it names, and never on its amount alone', async () => {
    const book = await company();
    for (const [number, gross] of [
      ['INV-101', '30.00'],
      ['INV-102', '70.00'],
      ['INV-103', '55.00'],
    ])
      await invoice(book, number, gross);
    await invoice(book, 'A-7', '20.00', { type: 'bill', party: 'Northern Freight' });
    const job = await stage(book, [
      ['20260310', '100.00', '', 'inv 101, INV102'],
      ['20260311', '54.00', '', 'Transfer'],
      ['20260312', '55.00', '', 'Deposit'],
      ['20260313', '-20.00', '', 'NORTHERN FREIGHT'],
    ]);
    expect((await book.bank.runJob(job.id, 'apply')).lastRun).toMatchObject({ changed: 2, failed: 0 });
    expect((await book.bank.candidates(job.lines[2].id, latest)).documents).toMatchObject([
      { number: 'INV-103', signs: ['amount'] },
    ]);
    await book.bank.applyLine(job.lines[1].id, { allocations: [{ document: 'INV-103' }], fee: '1.00' });
    const states = async () =>
      (await book.business.list('invoices', latest)).records.map(({ state }) => state);
    expect(await states()).toEqual(['paid', 'paid', 'paid']);
    expect((await balances(book))['Assets:Bank']).toBe('134.00 USD');
    expect(await book.bank.reconciliation(job.bankAccount, latest)).toMatchObject({
      notInBook: { total: '55.00' },
      notOnStatement: { count: 0 },
    });

    expect((await book.bank.runJob(job.id, 'undo')).lastRun).toMatchObject({ changed: 3, failed: 0 });
    expect(await states()).toEqual(['approved', 'approved', 'approved']);
    expect((await book.bank.runJob(job.id, 'match')).lastRun.changed).toBe(0);
    const allocations = [{ document: 'INV-101' }, { document: 'INV-102' }];
    await book.business.create('payments', { date: '2026-03-09', amount: '100.00', allocations });
    expect((await book.bank.runJob(job.id, 'match')).lastRun.changed).toBe(1);
  });

  it("of a foreign account is priced in a strict book's currency", async () => {
    const book = await company();
    const { id } = await book.bank.stage({
      name: 'a',
      content: ofx([['20260302', '-10.00']], { currency: 'EUR' }),
    });
    expect((await book.bank.runJob(id, 'import', everything)).lastRun.failures).toMatchObject([
      { code: 'missing_rate' },
    ]);
    await book.recordPrice({ date: '2026-03-01', commodity: 'EUR', price: usd('1.105') });
    await book.bank.runJob(id, 'import', everything);
    expect(Object.values(await balances(book))).toEqual(['-10.00 EUR', '11.05 USD']);
    await book.bank.runJob(id, 'undo');
    expect(await balances(book)).toEqual({});
  });
});

describe('a job', () => {
  it('imports the lines that it can, and says why not the others', async () => {
    const book = await company();
    await book.lock('2026-02-28');
    const rules = [
      { path: 'rules', text: 'fields date,description,amount\nif Typo\n account2 Expenses:Typo' },
    ];
    const { id } = await book.bank.stage({
      name: 'a.csv',
      content: '2026-02-27,Old,-1\n2026-03-01,Typo,-2\n2026-03-02,Shop,-4',
      rules,
    });
    const { lastRun, counts } = await book.bank.runJob(id, 'import', everything);
    expect(lastRun.failures.map(({ code }) => code)).toEqual(['period_locked', 'unknown_account']);
    expect(counts).toMatchObject({ imported: 1, pending: 1, ready: 1 });
    await book.lock('2026-03-31');
    expect((await book.bank.runJob(id, 'undo')).lastRun.failures).toMatchObject([{ code: 'period_locked' }]);
  });

  it('that was undone and discarded leaves nothing, so the file can come again', async () => {
    const book = await server.openBook();
    const { id } = await imported(book, [['20260301', '-1.00', 'A']]);
    for (const action of ['undo', 'discard']) await book.bank.runJob(id, action);
    expect(await balances(book)).toEqual({});
    expect((await imported(book, [['20260301', '-1.00', 'A']])).counts.imported).toBe(1);
  });

  it('finds its account by number, keeps to the commodity of the book, and does not guess', async () => {
    const book = server.book();
    await book.importJournal({
      files: [
        {
          path: 'j',
          text: '2026-03-01 Rent\n  Expenses  $9\n  Assets:Checking\n2026-03-01 x\n  Assets:Savings  $1\n  Equity',
        },
      ],
    });
    await expect(stage(book, [['20260302', '-9']])).rejects.toMatchObject(refusal('bank_account_needed'));
    expect(await imported(book, [['20260302', '-9']], { account: 'Assets:Checking' })).toMatchObject({
      currency: '$',
      counts: { matched: 1 },
    });
    expect((await stage(book, [])).account).toBe('Assets:Checking');
    await expect(stage(book, [], { account: 'Assets:Savings' })).rejects.toMatchObject(
      refusal('wrong_bank_account'),
    );
    await expect(stage(book, [], { account: 'Assets:Checking', number: '9902' })).rejects.toMatchObject(
      refusal('wrong_bank_account'),
    );
    await expect(book.bank.stage({ name: 'a', content: ofx([], { currency: 'EUR' }) })).rejects.toMatchObject(
      refusal('wrong_currency'),
    );
  });

  it('without an account number is not put into one of several accounts', async () => {
    const book = await server.openBook();
    await stage(book, []);
    await book.business.create('bank-accounts', { name: 'Card', type: 'credit-card' });
    await expect(
      book.bank.stage({ name: 'a.csv', content: 'Date,Amount\n2026-03-01,-1' }),
    ).rejects.toMatchObject(refusal('bank_account_needed'));
  });

  it('is not made of a bad or ambiguous file', async () => {
    const book = await server.openBook();
    await expect(
      stage(book, [
        ['20260301', '1'],
        ['20260302', 'x'],
      ]),
    ).rejects.toMatchObject(refusal('invalid_file'));
    const file = { name: 'a.csv', content: 'Date,Amount\n03/04/2026,-1' };
    await expect(book.bank.stage(file)).rejects.toMatchObject({
      problem: { code: 'ambiguous_file', option: 'dateOrder', choices: ['dmy', 'mdy'] },
    });
    expect(await book.bank.previewFile({ ...file, dateOrder: 'dmy' })).toMatchObject({
      statements: [{ lines: [{ date: '2026-04-03' }] }],
    });
    expect((await book.settings(latest)).position).toBe(1);
  });
});

describe('a reconciliation', () => {
  it('names each cause of the gap', async () => {
    const book = await server.openBook();
    await book.post(transfer('-60', { date: '2026-01-01', to: 'Equity' }));
    await book.post(transfer('7', { date: '2026-03-04', description: 'Cheque' }));
    const { bankAccount } = await imported(book, [['20260302', '-10.00', 'A']], { balance: '90.00' });
    await stage(book, [['20260502', '-1.00', 'C']], { balance: '69.00' });
    expect(await book.bank.reconciliation(bankAccount, latest)).toMatchObject({
      ...{
        date: '2026-05-02',
        bankBalance: '69.00',
        bookBalance: '43.00',
        difference: '26.00',
        isReconciled: false,
      },
      opening: { bank: '100.00', book: '60.00', difference: '40.00' },
      notInBook: { total: '-1.00', items: [{ state: 'pending' }] },
      notOnStatement: { total: '-7.00', items: [{ description: 'Cheque' }] },
      unexplained: '-20.00',
    });
  });

  it('adds up on any day, whatever was done', async () => {
    const movement = fc.tuple(fc.integer({ min: 10, max: 25 }), fc.constantFrom('-2', '-1', '3'));
    const step = fc.oneof(fc.constantFrom('match', 'import', 'undo', 'reverse'), movement);
    const history = fc.tuple(
      fc.array(movement, { minLength: 1, maxLength: 6 }),
      fc.array(step, { minLength: 4, maxLength: 9 }),
      movement,
    );
    const property = fc.asyncProperty(history, async ([lines, steps, [day]]) => {
      const book = await server.openBook();
      const job = await stage(
        book,
        lines.map(([on, amount]) => [`202603${on}`, amount]),
        { balance: '50' },
      );
      const entries = [];
      for (const action of steps) {
        if (Array.isArray(action))
          entries.push(
            await book.post(
              transfer(action[1], { date: `2026-03-${action[0]}`, to: 'Assets:Bank', from: 'Equity' }),
            ),
          );
        else if (action !== 'reverse')
          expect((await book.bank.runJob(job.id, action, everything)).lastRun.failed).toBe(0);
        else if (entries.length > 0) await book.reverse(entries.pop().id, { date: '2026-03-25' });
      }
      const report = await book.bank.reconciliation(job.bankAccount, { date: `2026-03-${day}`, ...latest });
      const causes = new Sum()
        .add(report.opening.difference)
        .add(report.notInBook.total)
        .add(report.unexplained);
      expect(causes.subtractSum(new Sum().add(report.notOnStatement.total)).quantity).toBe(report.difference);
    });
    await fc.assert(property, { seed: 8, numRuns: 12 });
  });
});

describe('figures that other products have got wrong', () => {
  it('keep the last digit of a journal without a final newline', async () => {
    const book = server.book();
    await book.importJournal({ files: [{ path: 'j', text: '2026-03-01 x\r\n  B\r\n  A  12.34' }] });
    expect((await balances(book))['A']).toBe('12.34 ');
  });

  it.each(['ledger', 'hledger'])('balance in %s whatever decimals other entries have', async (dialect) => {
    const book = server.book();
    const fine = '2026-03-01 Interest\n  A  0.00001 USD\n  B\n';
    const priced = '2026-03-02 Shares\n  C  3 X @ 3.333 USD\n  B  -10.00 USD\n';
    await book.importJournal({ files: [{ path: 'j', text: `${fine}\n${priced}` }], dialect });
    const postings = [
      { account: 'C', amount: { quantity: '3', commodity: 'X' }, price: usd('3.333') },
      { account: 'B', amount: usd('-10.00') },
    ];
    await book.post({ date: '2026-03-03', description: 'Shares', postings });
    expect((await balances(book))['B']).toBe('-20.00001 USD');
  });

  it.each([
    ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ])('come through a JSON body in %s', async (_, encode) => {
    const book = await server.openBook();
    await server.request(
      'POST',
      `/v1/books/${book.book}/entries`,
      encode(JSON.stringify(transfer('5', { to: 'Café' }))),
    );
    expect((await balances(book))['Café']).toBe('5 USD');
  });
});

const folder = sharedPath('samples/bank');
(existsSync(folder) ? it : it.skip)(
  'published statements import, and again as duplicates (needs the shared samples)',
  async () => {
    const expected = JSON.parse(readFileSync(`${folder}/expected.json`, 'utf8'));
    for (const name of readdirSync(folder).filter((file) => !/\.(json|rules)$/.test(file))) {
      const book = await server.openBook();
      const count = expected.filter(({ file }) => file === name).reduce((sum, row) => sum + row.count, 0);
      const rules = name.endsWith('.csv')
        ? [{ path: `${name}.rules`, text: readFileSync(`${folder}/${name}.rules`, 'utf8') }]
        : undefined;
      const content = readFileSync(`${folder}/${name}`);
      const counts = [];
      for (const state of ['imported', 'duplicate']) {
        const { jobs } = await book.bank.stage({ name, content, rules, account: rules && 'Assets:Bank' });
        let lines = 0;
        for (const { id } of jobs) lines += (await book.bank.runJob(id, 'import', everything)).counts[state];
        counts.push(lines);
      }
      expect({ name, counts }).toEqual({ name, counts: [count, count] });
    }
  },
);
