import type { Part } from './recorder';

export const amount = (quantity, commodity = 'USD') => ({ quantity, commodity });
export const entry = (date, description, debit, credit, quantity, more = {}) => ({
  date,
  description,
  postings: [{ account: debit, amount: amount(quantity) }, { account: credit }],
  ...more,
});

export async function ledger({ get, post, put, read, pages, refused, ...part }: Part) {
  await put('', { name: 'Household', currency: 'USD', valuation: 'ledger', contact: 'home@example.com' });
  await put('accounts/Assets:Bank', { type: 'asset', code: '10', note: 'Current', tags: { bank: 'north' } });
  await put('accounts/Assets:Cash', { floor: amount('0') });
  await post('entries', entry('2026-01-01', 'Opening', 'Assets:Bank', 'Equity:Opening', '9000.00'));
  const rent = entry('2026-01-05', '=Rent, "Café"', 'Expenses:Rent', 'Assets:Bank', '1200.00', {
    ...{ status: 'pending', code: '101', note: 'January\nand keys', tags: { site: 'north' } },
  });
  const { id } = await post('entries', rent, { headers: { 'idempotency-key': 'rent' } });
  await post('entries', rent, { headers: { 'idempotency-key': 'rent' } });
  await refused(409, 'POST', 'entries', { ...rent, code: '102' }, { headers: { 'idempotency-key': 'rent' } });
  const shares = await post('entries', {
    date: '2026-02-02',
    description: 'Shares',
    postings: [
      {
        ...{ account: 'Assets:Broker', amount: amount('10', 'ACME'), price: amount('50.25') },
        ...{ lot: { price: amount('50.25'), date: '2026-02-02', note: 'first' }, tags: { plan: 'long' } },
      },
      { account: 'Assets:Euro', amount: amount('100.00', 'EUR'), totalPrice: amount('108.00'), note: 'Trip' },
      { account: 'Assets:Bank', amount: amount('-610.50'), assertion: amount('7189.50'), status: 'cleared' },
      { account: 'Goals:Saving', amount: amount('500'), kind: 'virtual', date: '2026-02-03' },
    ],
  });
  const food = (date, quantity) => entry(date, 'Market', 'Expenses:Food:Fruit', 'Assets:Bank', quantity);
  const { ids } = await post('entries/batch', {
    entries: [food('2026-02-10', '45.10'), food('2026-03-10', '0.005'), food('2026-06-15', '12')],
  });
  await post('entries', entry('2026-03-25', 'Pay', 'Assets:Bank', 'Income:Salary', '3000.00'), {
    isKeyed: false,
  });
  await post(`entries/${id}/status`, { status: 'cleared' });
  await post(`entries/${ids[0]}/status`, { status: 'pending', posting: 1 });
  const reversal = await post(`entries/${ids[1]}/reversal`, { date: '2026-03-11', reason: 'Mistyped' });
  await post(`entries/${ids[2]}/reversal`);
  await post('prices', { date: '2026-03-01', time: '16:00:00', commodity: 'ACME', price: amount('55.00') });
  await post('prices', { date: '2026-03-01', commodity: 'EUR', price: amount('1.10') });
  const budget = { period: 'monthly from 2026-01', description: 'Home', postings: rent.postings };
  await post('budgets', budget);
  await part.delete(`budgets/${(await post('budgets', { ...budget, period: 'yearly' })).id}`);

  const unbalanced = [rent.postings[0], { account: 'Assets:Bank', amount: amount('-1') }];
  await refused(422, 'POST', 'entries', { ...rent, postings: unbalanced });
  await refused(422, 'POST', 'entries/batch', { entries: [rent, { ...rent, postings: unbalanced }] });
  await refused(422, 'POST', 'entries', { ...rent, postings: [rent.postings[1]] });
  await refused(422, 'POST', 'entries', { ...rent, postings: [{ account: 'A' }, { account: 'B' }] });
  await refused(422, 'POST', 'entries', entry('2026-03-01', 'Too much', 'Expenses:Food', 'Assets:Cash', '5'));
  await refused(422, 'POST', 'entries', {
    ...rent,
    postings: [{ ...rent.postings[0], assertion: amount('1') }, rent.postings[1]],
  });
  await refused(400, 'POST', 'entries', entry('2026-02-30', 'Two faults', 'A', 'B', 12.5));
  await refused(400, 'POST', 'entries', { ...rent, colour: 'red' });
  await refused(400, 'POST', 'entries', '{"date":');
  await refused(409, 'POST', `entries/${ids[1]}/reversal`, {});
  await refused(422, 'POST', `entries/${reversal.id}/reversal`, {});
  await refused(422, 'POST', `entries/${id}/reversal`, { date: '2025-01-01' });
  await refused(422, 'POST', `entries/${id}/status`, { status: 'cleared', posting: 7 });
  await refused(404, 'DELETE', 'budgets/none', {});
  await refused(404, 'POST', '/v1/books/absent/entries', rent);
  for (const path of ['entries/none', '/v1/books/absent/balance', 'no-such-route'])
    await refused(404, 'GET', path);
  for (const path of [
    'balance?depth=x',
    'balance?colour=red',
    'balance?query=(',
    'register?cursor=x',
    'run?arg=x',
  ])
    await refused(400, 'GET', path);

  await read(
    'balance',
    '',
    'accounts',
    'budgets',
    `entries/${id}`,
    `entries/${shares.id}`,
    `entries/${ids[1]}`,
  );
  await read(
    `entries/${reversal.id}`,
    'balance?depth=1&value=market',
    'balance?value=cost&real=true&empty=true',
  );
  await read('balance?value=EUR&valueDate=2026-03-02', 'balance?status=cleared', 'balance?asOf=5');
  await read('balance?interval=monthly&begin=2026-02&end=2026-04&historical=true&query=Assets');
  await read(
    'balance?query=desc:market&dialect=hledger',
    'balance?format=csv',
    'balance?format=csv&interval=quarterly',
  );
  await read('register', 'register?format=csv', 'register?interval=monthly&query=Expenses');
  await read('register?order=recorded&begin=2026-03&historical=true&query=Bank');
  await pages(
    'register?limit=3',
    'register?limit=2&order=newest&noTotal=true',
    'register?limit=2&format=csv',
  );
  await pages('prices?limit=2');
  await read('prices?commodity=EUR&source=quote', 'prices?format=csv');
  await read('budget?begin=2026-01&end=2026-03', 'budget?begin=2026-01&end=2026-03&format=csv');
  await read('run?arg=balance', 'run?arg=register&arg=Bank', 'run?dialect=hledger&arg=bs', 'journal');
  await read('run?dialect=hledger&arg=balance&arg=-p&arg=thismonth&now=2026-02-15T10:00:00');
  for (const list of ['accountnames', 'accounts', 'commodities', 'prices', 'transactions'])
    await get(`hledger/${list}`);
  await read('hledger/accounttransactions/Expenses:Rent', 'events', 'events?after=3&limit=1');
  await read('balance/stream?depth=1', 'position/stream');
  await get('balance/stream', { headers: { 'last-event-id': '5' } });
  await read('statements/holdings?to=2026-03-31', 'statements/balance-sheet?basis=market&to=2026-03-31');
  await read('audit/chain', 'audit/chain?after=5', `audit/entries/${id}`, `audit/entries/${ids[1]}`);
  await read('audit/exceptions', 'audit/exceptions?kind=reversal&limit=1', 'audit/log?limit=3&before=9');
  await pages('audit/restatement?since=5&to=2026-03-31&limit=2');
}

const journal = `account Assets:Bank  ; type: A
commodity 1,000.00 USD
P 2026-01-01 EUR 1.08 USD
include food.journal

~ monthly from 2026-01
    Expenses:Food  300.00 USD
    Assets:Bank

2026-01-05 * (7) Rent  ; site: north
    Expenses:Rent  1,200.00 USD
    Assets:Bank
`;

export async function imports({ post, read, refused }: Part) {
  const files = (quantity) => [
    { path: 'main.journal', text: journal },
    {
      path: 'food.journal',
      text: `2026-01-02 Market\n    Expenses:Food  ${quantity} EUR @ 1.08 USD\n    Assets:Bank\n`,
    },
  ];
  const body = { files: files('20.00'), dialect: 'hledger', source: 'home' };
  await post('imports/preview', body, { isKeyed: false });
  await post('imports', body);
  await post('imports', body, { isKeyed: false });
  await refused(409, 'POST', 'imports', { ...body, files: files('25.00') });
  await post('imports', { ...body, files: files('25.00'), amend: true });
  const other = {
    files: [{ path: 'other.ledger', text: '2026/02/01 Tea\n  Expenses:Food  $3\n  Assets:Cash\n' }],
  };
  await post('imports', other, { headers: { accept: 'application/x-ndjson' }, isKeyed: false });
  await refused(422, 'POST', 'imports', {
    files: [{ path: 'bad.journal', text: '2026-01-01 X\n  A  1\n  B  2\n' }],
  });
  await read('balance', '', 'accounts', 'budgets', 'journal', 'events');
}
