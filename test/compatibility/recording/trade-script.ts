import { openCompany } from './company-script';
import { amount } from './ledger-script';
import type { Part } from './recorder';

export async function openShop(part: Part, chart) {
  const { put, post } = part;
  await openCompany(part, chart);
  await post('opening-balances', { date: '2026-01-01', balances: { 1000: '10000.00', 3000: '10000.00' } });
  await put('customers/cafe', { name: 'Harbour Cafe' });
  await put('vendors/mill', { name: 'Northern Mill' });
  await put('tax-codes/VAT', { name: 'Standard rate', rates: [{ percent: '20' }] });
  await put('units-of-measure/kg', { name: 'Kilogram', abbreviation: 'kg' });
  await put('items/beans', { name: 'Beans', kind: 'product', unitOfMeasure: 'kg', price: '12.00' });
  await put('bank-accounts/main', { name: 'Current account', type: 'checking', account: 'Assets:Bank' });
}

const annotations = { externalId: 'X-1', source: 'erp', notes: 'Thank *you*', data: { order: [7, 'a'] } };
const line = (price, more = {}) => ({ description: 'Work', price, taxCodes: ['VAT'], ...more });

/** Invoices or bills, through every action. */
export async function trade(part: Part, chart, side: 'sale' | 'purchase') {
  const { post, put, read, pages, refused } = part;
  const [list, parties, kind] =
    side === 'sale' ? ['invoices', 'customers', 'invoice'] : ['bills', 'vendors', 'bill'];
  await openShop(part, chart);
  await put('units/NOR', { name: 'North' });
  await put('tax-codes/RED', {
    ...{ name: 'Reduced', rates: [{ percent: '5' }, { from: '2026-03-01', percent: '7' }] },
    ...{ outputAccount: 'Liabilities:Output Tax', inputAccount: 'Assets:Input Tax' },
  });
  await put('tax-codes/ZERO', { name: 'Exports', treatment: 'zero-rated' });
  const { id: party } = await post(parties, {
    ...{
      name: 'Quay & Sons',
      description: 'Since 1990',
      address: '2 Quay Street\nOslo',
      email: 'quay@example.com',
    },
    ...{
      phone: '555 0100',
      website: 'https://example.com',
      picture: 'https://example.com/q.png',
      taxId: 'NO1',
    },
    ...{ taxCode: 'VAT', externalId: 'Q', source: 'erp', data: { tier: 1 } },
    ...(side === 'purchase' && { bankDetails: 'NO93 8601 1117 947' }),
  });
  await put(`${parties}/${party}`, { phone: null, hidden: true });
  const item = await post('items', {
    ...{ name: 'Advice', kind: side === 'sale' ? 'service' : 'expense', unitOfMeasure: 'kg' },
    ...{ sku: 'ADV', upc: '0123', price: '80.00' },
  });
  const card = await post('bank-accounts', {
    ...{ name: 'Till', type: 'checking', account: 'Assets:Petty Cash', institution: 'North Bank' },
    ...{ accountNumber: '12345678', routing: '1', aba: '2', swift: 'NORTNOKK' },
  });

  const { id } = await post(list, {
    ...{ party, date: '2026-03-01', terms: 'net-30', reference: 'R-1', ...annotations },
    lines: [line('19.99', { quantity: '3', discountPercent: '10', unit: 'NOR' })],
  });
  const act = (action, date, body = {}, on = id) => post(`${list}/${on}/${action}`, { date, ...body });
  await put(`${list}/${id}`, { discount: '5.00' });
  await post(`${list}/${id}/add-lines`, { lines: [{ item: 'ADV', quantity: '2', taxCodes: ['RED'] }] });
  await refused(409, 'POST', `${list}/${id}/pay`, {});
  await act('submit', '2026-03-01');
  await act('return', '2026-03-01');
  await act('submit', '2026-03-02');
  const { number } = await act('approve', '2026-03-02', { progress: '0.5' });
  await act('progress', '2026-03-05', { progress: '1' });
  await act('pay', '2026-03-10', { amount: '50.00', fee: '1.50', bankAccount: 'main', reference: 'T-1' });
  await act('reverse-payment', '2026-03-11', { reason: 'Bounced' });
  await act('write-off', '2026-03-12', { amount: '10.00', reason: 'Disputed' });
  await act('reverse-write-off', '2026-03-13', { reason: 'Agreed' });
  await act('settle', '2026-03-14', { bankAccount: card.id }, number);

  const add = (date, more) => post(list, { party, date, approve: true, lines: [line('100.00')], ...more });
  await act('cancel', '2026-03-03', {}, (await add('2026-03-03', { approve: false })).id);
  await act('void', '2026-03-05', { reason: 'Sent twice' }, (await add('2026-03-04')).id);
  const cash = await add('2026-03-06', { method: 'cash', pricesIncludeTax: true });
  await act('pay', '2026-03-20', {}, cash.id);
  const late = await add('2026-03-07', {
    dueDate: '2026-04-01',
    lines: [line('250.00', { taxCodes: ['ZERO'] })],
  });
  await act('pay', '2026-04-10', { amount: '100.00' }, late.id);
  await add('2026-06-01', { terms: 'net-30' });
  await add('2026-06-02', { approve: false });
  await refused(422, 'POST', `${list}/${late.id}/pay`, { amount: '999.00' });
  await refused(422, 'POST', list, { party: 'nobody', lines: [line('1.00')] });
  await refused(400, 'POST', list, { party, terms: 'soon' });
  await refused(404, 'POST', `${list}/none/approve`, {});
  await refused(404, 'GET', `${list}/none`);
  if (side === 'purchase')
    await refused(409, 'POST', list, { party, reference: 'R-1', approve: true, lines: [line('1')] });

  await read(
    list,
    `${list}/${id}`,
    `${list}/${number}?format=pdf&paper=Letter`,
    `${list}?open=true&overdue=true`,
  );
  await read(`${list}?state=paid&party=${party}&from=2026-03-03&to=2026-03-31`, `${list}?search=R-1`);
  await pages(`${list}?limit=1&order=descending`, `${parties}?limit=1`);
  await read(parties, `${parties}/${party}`, `${parties}/${party}/statement?period=2026Q1`, 'payments');
  await read(
    'items',
    `items/${item.id}`,
    'bank-accounts',
    `bank-accounts/${card.id}`,
    'tax-codes',
    'tax-codes/RED',
  );
  await read('units-of-measure', 'units-of-measure/kg', `aging?side=${side}&documents=true`);
  await read(`aging?side=${side}&date=2026-03-31&party=${party}`, `aging?side=${side}&format=csv`);
  await read('tax?period=2026&interval=quarter', 'tax?period=2026-03&format=csv');
  await read(`audit/records/${kind}/${late.id}`, 'balance', 'journal', 'events?after=86&limit=25');
}

export async function payments(part: Part, chart) {
  const { post, put, read, pages, refused } = part;
  await openShop(part, chart);
  const invoice = (date, price) =>
    post('invoices', { party: 'cafe', date, approve: true, lines: [line(price, { quantity: '4' })] });
  const [first, second] = [await invoice('2026-03-01', '25.00'), await invoice('2026-03-02', '50.00')];
  const bill = await post('bills', {
    party: 'mill',
    date: '2026-03-02',
    approve: true,
    lines: [line('80.00')],
  });

  const payment = await post('payments', {
    ...{
      party: 'cafe',
      date: '2026-03-05',
      amount: '200.00',
      fee: '2.00',
      bankAccount: 'main',
      reference: 'T-9',
    },
    ...{ allocations: [{ document: first.number, amount: '117.60', discount: '2.40' }], ...annotations },
  });
  const allocations = [{ document: second.id, amount: '30.00' }];
  await post(`payments/${payment.id}/apply`, { date: '2026-03-06', allocations });
  await post(`payments/${payment.id}/unapply`, {
    date: '2026-03-07',
    document: second.id,
    reason: 'Wrong one',
  });
  await post(`payments/${payment.id}/refund`, { date: '2026-03-08', amount: '20.00' });
  const advance = { side: 'purchase', party: 'mill', date: '2026-03-09', amount: '40.00' };
  const { id: onAccount } = await post('payments', { ...advance, onAccount: true });
  await post(`payments/${onAccount}/void`, { date: '2026-03-10', reason: 'Never sent' });
  await post('payments', advance);
  await refused(400, 'POST', 'payments', { ...advance, onAccount: true, allocations });

  const note = await post('credit-notes', {
    party: 'cafe',
    side: 'sale',
    date: '2026-03-11',
    lines: [line('10.00')],
  });
  const act = (action, date, body = {}, id = note.id) =>
    post(`credit-notes/${id}/${action}`, { date, ...body });
  await put(`credit-notes/${note.id}`, { lines: [line('50.00')], reference: 'C-1', ...annotations });
  for (const action of ['submit', 'return', 'submit', 'approve']) await act(action, '2026-03-11');
  await act('apply', '2026-03-12', { allocations });
  await act('unapply', '2026-03-13', { document: second.id });
  await act('refund', '2026-03-14', { amount: '15.00', bankAccount: 'main' });
  const credit = (document, more) => post('credit-notes', { document, date: '2026-03-15', ...more });
  await credit(second.id, { credits: [{ line: 0, quantity: '1' }], approve: true });
  await act('cancel', '2026-03-15', {}, (await credit(second.id)).id);
  const ofBill = await credit(bill.id, { credits: [{ line: 0, amount: '10.00' }], approve: true });
  await act('void', '2026-03-16', { reason: 'Withdrawn' }, ofBill.id);

  const receipt = (type, more) =>
    post('receipts', { type, date: '2026-03-20', amount: '45.00', bankAccount: 'main', ...more });
  const sale = await receipt('sale', {
    party: 'cafe',
    otherAccount: 'Income:Sales',
    description: 'Stall',
    ...annotations,
  });
  const split = [
    { account: 'Expenses:Travel', amount: '40.00', note: 'Train' },
    { account: 'Expenses:Supplies', amount: '5.00' },
  ];
  await receipt('expense', { party: 'mill', split });
  const transfer = await receipt('transfer', { otherAccount: 'Assets:Petty Cash' });
  await post(`receipts/${transfer.id}/void`, { reason: 'Not made' });

  await read('payments', `payments/${payment.id}`, 'credit-notes', `credit-notes/${note.id}`, 'receipts');
  await read(
    `credit-notes/${note.id}?format=pdf`,
    `receipts/${sale.id}`,
    `invoices/${second.id}`,
    `bills/${bill.id}`,
  );
  await pages('payments?limit=1');
  await read(
    'aging?documents=true',
    'customers/cafe/statement',
    'vendors/mill/statement',
    'tax',
    'balance',
    'journal',
  );
}

export async function foreign(part: Part, chart) {
  const { post, read, refused } = part;
  await openShop(part, chart);
  const invoice = {
    party: 'cafe',
    date: '2026-03-02',
    currency: 'EUR',
    approve: true,
    lines: [line('100.00')],
  };
  await refused(422, 'POST', 'invoices', invoice);
  await post('prices', { date: '2026-03-01', commodity: 'EUR', price: amount('1.10') });
  const { id } = await post('invoices', invoice);
  await post('bills', { ...invoice, party: 'mill', rate: '1.05', lines: [line('50.00')] });
  await post(`invoices/${id}/pay`, { date: '2026-03-10', amount: '60.00', rate: '1.20' });
  const kept = await post('revaluations', { date: '2026-03-31', rates: { EUR: '1.15' } });
  const voided = await post('revaluations', { date: '2026-04-30' });
  await post(`revaluations/${voided.id}/void`);
  await read('revaluations', `revaluations/${kept.id}`, `invoices/${id}`, 'aging?documents=true');
  await read('customers/cafe/statement', 'balance?end=2026-04-01', 'journal');
}
