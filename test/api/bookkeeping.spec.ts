/** Correcting entries, coding bank lines in bulk, and a form's totals. */
import { balancesOf, latest, tradingBook } from '../support/business';
import { entry } from '../support/company';
import { useServer } from '../support/server';

const server = useServer();
const refused = (code, field?) => ({ problem: { code, ...(field && { field }) } });

async function taxedBook() {
  const book = await tradingBook(server);
  await book.business.put('tax-codes', 'S', { name: 'Standard', rates: [{ percent: '20' }] });
  return book;
}

describe('a correction', () => {
  const correct = (book, id, body, key?) => book.callRoute('POST /entries/:id/correction', { id, body, key });
  const rent = (date, amount) => entry(date, { 6030: amount, 1000: -amount });

  it('reverses on the entry’s own day, and posts the new one, once', async () => {
    const book = await taxedBook();
    const { id } = await book.post(rent('2025-03-01', 900));
    const taxed = rent('2025-03-02', 1200);
    taxed.postings.find(({ account }) => account === '6030').taxCode = 'S';
    const answer = await correct(book, id, { entry: taxed, reason: 'Typed wrong' }, 'key');
    expect(await correct(book, id, { entry: taxed, reason: 'Typed wrong' }, 'key')).toEqual(answer);
    expect(await book.entry(answer.reversal, latest)).toMatchObject({
      ...{ date: '2025-03-01', reverses: id, reason: 'Typed wrong' },
      number: 'JE-2025-000-0000000002',
    });
    expect(await book.entry(answer.id, latest)).toMatchObject({ number: 'JE-2025-000-0000000003' });
    expect(await balancesOf(book)).toEqual({ Rent: '1000.00', 'Input Tax': '200.00', Bank: '-1200.00' });
    await expect(correct(book, id, { entry: taxed })).rejects.toMatchObject(refused('already_reversed'));
  });

  it('reverses on the first open day if its own is locked, and not at all if the new entry is refused', async () => {
    const book = await tradingBook(server);
    const { id } = await book.post(rent('2025-03-01', 900));
    await book.lock('2025-03-31');
    await expect(correct(book, id, { entry: rent('2025-03-01', 800) })).rejects.toMatchObject(
      refused('period_locked', 'entry.date'),
    );
    await expect(
      correct(book, id, { entry: rent('2025-04-01', 800), date: '2025-03-31' }),
    ).rejects.toMatchObject(refused('period_locked', 'date'));
    const { reversal } = await correct(book, id, { entry: rent('2025-04-01', 800) });
    expect((await book.entry(reversal, latest)).date).toBe('2025-04-01');
  });

  it('is held to a floor as a whole', async () => {
    const book = await tradingBook(server);
    const capital = (amount) => entry('2025-03-01', { 1000: amount, 3000: -amount });
    const { id } = await book.post(capital(1000));
    await book.post(rent('2025-03-02', 900));
    await book.declareAccount('Assets:Bank', { floor: { quantity: '0', commodity: 'USD' } });
    await expect(correct(book, id, { entry: capital(800) })).rejects.toMatchObject(refused('below_floor'));
    await correct(book, id, { entry: capital(950) });
    expect((await balancesOf(book)).Bank).toBe('50');
  });
});

it('codes many bank lines with tax, all or none, and suggests the same for the next like them', async () => {
  const book = await taxedBook();
  const content = [
    'Date,Description,Amount',
    '2025-03-03,CORNER SHOP 0113,-12.00',
    '2025-03-04,RAILWAYS 88,-30.00',
    '2025-04-05,CORNER SHOP 0241,-6.00',
    '2025-04-06,GARAGE,-7.00',
  ].join('\n');
  const { id } = await book.bank.stage({ name: 'bank.csv', content, account: 'Assets:Bank' });
  const [shop, rail, again] = (await book.bank.lines({ ...latest, job: id })).records;
  const code = (lines) => book.callRoute('POST /coded-lines', { body: { lines } });
  const supplies = { account: 'Expenses:Supplies', taxCode: 'S' };
  await expect(
    code([
      { line: shop.id, ...supplies },
      { line: rail.id, account: 'Nowhere' },
    ]),
  ).rejects.toMatchObject(refused('unknown_account', 'lines[1].account'));
  await expect(code([shop, shop].map((line) => ({ line: line.id, ...supplies })))).rejects.toMatchObject(
    refused('wrong_state', 'lines[1]'),
  );
  expect(await balancesOf(book)).toEqual({});
  const job = await code([
    { line: shop.id, ...supplies },
    { line: rail.id, account: 'Expenses:Travel' },
  ]);
  expect(job.counts).toMatchObject({ imported: 2, pending: 2 });
  expect(await balancesOf(book)).toEqual({
    Supplies: '10.00',
    'Input Tax': '2.00',
    Travel: '30.00',
    Bank: '-42.00',
  });
  expect(
    (await book.callRoute('GET /import-jobs/:id/suggestions', { id, query: latest })).suggestions,
  ).toEqual([
    {
      line: again.id,
      mapping: supplies,
      like: { id: shop.id, date: '2025-03-03', description: 'CORNER SHOP 0113' },
    },
  ]);
});

it('previews totals with discounts and the party’s usual tax, and records nothing', async () => {
  const book = await taxedBook();
  const { position } = await book.business.put('customers', 'cafe', { taxCode: 'S' });
  const lines = [
    { quantity: '3', price: '50', discount: '50' },
    { price: '100', taxCodes: [] },
  ];
  const body = { side: 'sale', party: 'cafe', lines, discountPercent: '10' };
  expect(await book.callRoute('POST /totals/preview', { body })).toEqual({
    currency: 'USD',
    net: '180.00',
    tax: '18.00',
    gross: '198.00',
  });
  expect((await book.settings(latest)).position).toBe(position);
});
