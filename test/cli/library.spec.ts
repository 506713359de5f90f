import { createEngine, filesInMemory, JournalError } from '../../apps/cli/src/library';

const text =
  'P 2026-01-01 EUR $1.10\n\n2026-01-09 <Cafe>\n  Expenses:Food  10.00 EUR  ; trip: Oslo\n  Assets:Bank\n\n2026-02-01 Shop\n  Expenses:Food  $5.00\n  Assets:Cash\n';

it('reads once, and runs the commands of both dialects', async () => {
  const read = jest.fn(filesInMemory(new Map([['main.ledger', text]])).read);
  const books = await createEngine({ files: () => ({ read, list: () => [] }) }).load('main.ledger');
  read.mockClear();
  expect(await books.run('payees')).toBe('<Cafe>\nShop\n');
  expect(await books.hledger('bal Cash -N')).toBe('              $-5.00  Assets:Cash\n');
  expect(read).not.toHaveBeenCalled();
});

it('lays reports out for the COLUMNS of its environment, unless an option says otherwise', async () => {
  const books = await createEngine({ env: { COLUMNS: '120' } }).load({ text });
  const reports = [
    books.run('reg Cash'),
    books.hledger('reg Cash'),
    books.run('reg Cash --columns 100'),
    books.hledger('reg Cash -w 90'),
  ];
  const plain = await createEngine({ env: {} }).load({ text });
  const expected = [
    plain.run('reg Cash --columns 120'),
    plain.hledger('reg Cash -w 120'),
    plain.run('reg Cash --columns 100'),
    plain.hledger('reg Cash -w 90'),
  ];
  expect(await Promise.all(reports)).toEqual(await Promise.all(expected));
  expect((await reports[1]).trimEnd()).toHaveLength(120);
  expect((await plain.hledger('reg Cash')).trimEnd()).toHaveLength(80);
});

it('gives postings and accounts as data', async () => {
  const books = await createEngine().load({ text });
  const rows = [];
  for await (const row of books.postings('Food'))
    rows.push([row.date, String(row.amount), row.tags, row.line, row.evaluate('payee')]);
  expect(rows).toEqual([
    ['2026-01-09', '10.00 EUR', { trip: 'Oslo' }, 4, '<Cafe>'],
    ['2026-02-01', '$5.00', {}, 8, 'Shop'],
  ]);
  expect(String((await books.accounts('Food -X $')).total)).toBe('$16.00');
});

it('values amounts, and says when it cannot', async () => {
  const books = await createEngine().load({ text });
  expect(String(await books.value('20 EUR', '$', '2026-03-01'))).toBe('$22.00');
  await expect(books.value('20 EUR', '$', '2025-01-01')).rejects.toThrow('no price leads there');
});

it("keeps an engine's functions from other engines", async () => {
  const journal = { text: '2026-01-01 x\n  A  (double($2))\n  B\n' };
  const books = await createEngine()
    .define('double', (money) => money.plus(money))
    .load(journal);
  expect(await books.run('bal A')).toContain('$4');
  await expect(createEngine().load(journal)).rejects.toThrow(JournalError);
});

it('escapes text in HTML, stops when told, and refuses use after closing', async () => {
  const books = await createEngine().load({ text });
  expect(await books.run('payees', { color: 'html' })).toBe('&#60;Cafe&#62;\nShop\n');
  await expect(books.run('reg', { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  books.close();
  await expect(books.run('bal')).rejects.toThrow('closed');
});
