import { checkBankAccount } from '@counterfoil/currencies';
import { ofx } from '../../../libs/formats/bank-files/test/bank-files';
import { balancesOf, latest, tradingBook } from '../../support/business';
import { refusedAs } from '../../support/company';
import { useServer } from '../../support/server';

const server = useServer();
const realised = 'Realised Exchange Differences';
const unrealised = 'Unrealised Exchange Differences';
const amount = (quantity, commodity) => ({ quantity, commodity });

/** A book in euros, with a bank account each in dollars and pounds. */
async function euroBook() {
  const book = await tradingBook(server, { currency: 'EUR' });
  const post = async (path, body, method = 'POST') => {
    const answer = await server.request(method, `/v1/books/${book.book}/${path}`, body);
    if (answer.status >= 400) throw Object.assign(new Error(answer.body.detail), { problem: answer.body });
    return answer.body;
  };
  for (const [name, currency] of [
    ['Dollar', 'USD'],
    ['Pound', 'GBP'],
  ]) {
    const account = `Assets:${name}`;
    await post(`accounts/${account}`, { role: 'cash' }, 'PUT');
    await post(`bank-accounts/${name.toLowerCase()}`, { name, account, currency }, 'PUT');
  }
  const dollars = (date, quantity, rate, other = 'Income:Sales') => ({
    date,
    description: 'Dollars',
    postings: [
      { account: 'Assets:Dollar', amount: amount(quantity, 'USD'), price: amount(rate, 'EUR') },
      { account: other },
    ],
  });
  const trade = (list, party) => (price, more) =>
    post(list, { party, date: '2025-01-10', lines: [{ price }], approve: true, ...more });
  return {
    book,
    post,
    dollars,
    invoice: trade('invoices', 'cafe'),
    bill: trade('bills', 'mill'),
    atCost: async (end?) =>
      Object.fromEntries(
        Object.entries(await balancesOf(book, { end })).map(([name, quantity]) => [name, Number(quantity)]),
      ),
    held: async (account) =>
      (await book.balance(latest)).accounts.find((own) => own.account === account)?.own ?? [],
    async line(account, currency, date, quantity, text?) {
      const content = ofx([[date, quantity, date, text]], { currency, account: currency });
      const { id } = await book.bank.stage({ name: 'a.ofx', account, content });
      return (await book.bank.lines({ ...latest, job: id })).records[0].id;
    },
  };
}

describe('an emptied dollar account carries nothing, and the gain is realised', () => {
  const emptied = { Bank: 950, Sales: -900, [realised]: -50 };

  it('by receipts, and a later revaluation finds nothing', async () => {
    const { post, atCost, held } = await euroBook();
    const money = { amount: '1000', currency: 'USD', bankAccount: 'dollar' };
    await post('receipts', { ...money, type: 'sale', party: 'cafe', date: '2025-01-10', rate: '0.90' });
    await post('receipts', {
      ...money,
      type: 'transfer',
      otherAccount: '1000',
      date: '2025-02-10',
      rate: '0.95',
    });
    expect(await atCost()).toEqual(emptied);
    expect(await held('Assets:Dollar')).toEqual([]);
    expect((await post('revaluations', { date: '2025-12-31', rates: { USD: '0.99' } })).items).toEqual([]);
  });

  it('by a batch of plain entries, which answers with its own ids', async () => {
    const { post, dollars, atCost } = await euroBook();
    const entries = [
      dollars('2025-02-10', '-1000', '0.95', 'Assets:Bank'),
      dollars('2025-01-10', '1000', '0.90'),
    ];
    expect((await post('entries/batch', { entries })).ids).toHaveLength(2);
    expect(await atCost()).toEqual(emptied);
  });

  it('by the entry that the check offers, where it was left wrong in a locked period', async () => {
    const { book, post, dollars, atCost } = await euroBook();
    const account = 'Assets:Petty Cash';
    const entries = [
      dollars('2025-01-10', '1000', '0.90'),
      dollars('2025-02-10', '-1000', '0.95', 'Assets:Bank'),
    ];
    for (const { postings } of entries) postings[0].account = account;
    await post('entries/batch', { entries });
    await book.lock('2025-02-28');
    await post('bank-accounts', { name: 'Late', account, currency: 'USD' });
    const log = (await server.request('GET', `/v1/books/${book.book}/events`)).body
      .trim()
      .split('\n')
      .map(JSON.parse);
    const { correction } = checkBankAccount(
      {
        account,
        currency: 'USD',
        bookCurrency: 'EUR',
        date: '2025-03-01',
        exchangeAccount: `Income:${realised}`,
      },
      log.flatMap(({ type, id, data }) => (type === 'EntryPosted' ? { id, entry: data } : [])),
    );
    await post('entries', correction);
    expect(await atCost()).toEqual(emptied);
  });

  it('by a bank line, whose other side still matches', async () => {
    const { book, post, dollars, atCost, line } = await euroBook();
    await post('entries', dollars('2025-01-10', '1000', '0.90'));
    const id = await line('Assets:Dollar', 'USD', '20250210', '-1000.00');
    await book.bank.mapLine(id, { account: 'Assets:Bank', otherAmount: '950' });
    await book.bank.importLine(id, { post: true });
    expect(await atCost()).toEqual(emptied);
    const other = await line('Assets:Bank', 'EUR', '20250210', '950.00');
    expect((await book.bank.candidates(other, latest)).posted).toHaveLength(1);
    await book.bank.undoLine(id);
    expect(await atCost()).toEqual({ Dollar: 900, Sales: -900 });
    expect((await book.bank.candidates(id, latest)).posted).toEqual([]);
  });
});

describe('a dollar invoice is paid into the euro bank', () => {
  it.each([
    [
      'in euros',
      ({ post }, id) =>
        post('payments', {
          date: '2025-02-10',
          currency: 'EUR',
          amount: '931.27',
          allocations: [{ document: id }],
        }),
    ],
    [
      'with both amounts',
      ({ post }, id) => post(`invoices/${id}/pay`, { date: '2025-02-10', bankAmount: '931.27' }),
    ],
    [
      'by a bank line that quotes it',
      async ({ book, line }, document) => {
        const id = await line('Assets:Bank', 'EUR', '20250210', '931.27', 'I-2025-0000000001');
        expect((await book.bank.candidates(id, latest)).documents).toMatchObject([{ id: document }]);
        await book.bank.applyLine(id, { allocations: [{ document }] });
      },
    ],
  ])('%s', async (_, pay) => {
    const company = await euroBook();
    await pay(company, (await company.invoice('1000', { currency: 'USD', rate: '0.90' })).id);
    expect(await company.atCost()).toEqual({ Bank: 931.27, Sales: -900, [realised]: -31.27 });
  });

  it('a payment says so when it is only assumed to pay in full', async () => {
    const { post, invoice } = await euroBook();
    const { id: document } = await invoice('1000', { currency: 'USD', rate: '0.90' });
    const payment = { date: '2025-02-10', currency: 'EUR', amount: '855.00', allocations: [{ document }] };
    expect((await post('payments', payment)).warnings).toEqual([
      expect.stringContaining('taken to pay all of 1000.00 USD'),
    ]);
  });

  it("a payment with no currency stays in its document's, and a part in euros must say what it pays", async () => {
    const { post, invoice } = await euroBook();
    const { id: document } = await invoice('1000', { currency: 'USD', rate: '0.90' });
    const payment = { date: '2025-02-10', amount: '400', allocations: [{ document }] };
    await expect(post('payments', { ...payment, currency: 'EUR' })).rejects.toMatchObject(
      refusedAs('wrong_currency'),
    );
    expect(await post('payments', { ...payment, rate: '0.93' })).toMatchObject({
      currency: 'USD',
      value: '372.00',
    });
  });
});

it('each account moves in its own currency, in an exchange and in paying a euro bill with dollars', async () => {
  const { post, dollars, bill, atCost, held } = await euroBook();
  await post('entries', dollars('2025-01-05', '1000', '0.90'));
  const exchange = { type: 'transfer', bankAccount: 'dollar', amount: '400', otherAccount: 'Assets:Pound' };
  await post('receipts', { ...exchange, date: '2025-02-01', otherAmount: '300', rate: '0.92' });
  const { id } = await bill('190');
  await post(`bills/${id}/pay`, { date: '2025-03-01', bankAccount: 'dollar', bankAmount: '200' });
  expect([await held('Assets:Dollar'), await held('Assets:Pound')]).toMatchObject([
    [amount('400.00', 'USD')],
    [amount('300.00', 'GBP')],
  ]);
  // 368 for dollars carried at 360, and 190 for dollars carried at 180.
  expect(await atCost()).toEqual({ Dollar: 360, Pound: 368, Sales: -900, General: 190, [realised]: -18 });
});

it("an order in dollars is received at its own rate, and then costs what its bill's makes it", async () => {
  const { book, post, atCost } = await euroBook();
  await post('items/mug', { name: 'Mug', kind: 'product' }, 'PUT');
  const lines = [{ item: 'mug', quantity: '10', unitCost: '10' }];
  const order = { title: 'Some mugs', party: 'mill', date: '2025-01-05', currency: 'USD', rate: '0.90' };
  const { id } = await post('orders', { ...order, lines, approve: true });
  const stock = async () =>
    (await server.request('GET', `/v1/books/${book.book}/stock?minPosition=latest`)).body.value;
  await post(`orders/${id}/receive`, { date: '2025-01-10' });
  expect(await stock()).toBe('90.00');
  const bill = await post(`orders/${id}/bill`, { date: '2025-01-20', rate: '0.92', approve: true });
  expect(bill).toMatchObject({ currency: 'USD', gross: '100.00' });
  expect(await stock()).toBe('92.00');
  expect(await atCost()).toEqual({ Inventory: 92, Payables: -92 });
});

it('a revaluation stays right when a payment and a plain entry are entered behind it', async () => {
  const { post, dollars, invoice, atCost } = await euroBook();
  const { id } = await invoice('1000', { currency: 'USD', rate: '0.90' });
  await post('revaluations', { date: '2025-03-31', rates: { USD: '1.00' } });
  await post(`invoices/${id}/pay`, {
    date: '2025-02-01',
    amount: '400',
    rate: '0.95',
    bankAccount: 'dollar',
  });
  await post('entries', dollars('2025-03-01', '-100', '0.97', 'Assets:Bank'));
  const lasting = { Bank: 97, Sales: -900, [realised]: -22 };
  expect(await atCost('2025-04-01')).toEqual({
    ...lasting,
    Receivables: 600,
    Dollar: 300,
    [unrealised]: -75,
  });
  expect(await atCost()).toEqual({ ...lasting, Receivables: 540, Dollar: 285 });
});
