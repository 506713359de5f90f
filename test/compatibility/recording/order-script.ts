import type { Part } from './recorder';
import { openShop } from './trade-script';

const date = '2026-03-02';

export async function estimates(part: Part, chart) {
  const { post, put, read, refused } = part;
  await openShop(part, chart);
  const lines = [{ item: 'beans', description: 'Dark', quantity: '10', unitCost: '6.00', price: '12.00' }];
  const add = (more?) => post('estimates', { party: 'cafe', title: 'Spring supply', date, lines, ...more });
  const { id } = await add({ terms: 'fixed-price', notes: 'Valid for a month' });
  await put(`estimates/${id}`, { title: 'Summer supply' });
  await post(`estimates/${id}/add-lines`, { lines });
  await refused(409, 'POST', `estimates/${id}/complete`, { date });
  for (const action of ['submit', 'return', 'submit', 'approve'])
    await post(`estimates/${id}/${action}`, { date });
  const bound = { date, contract: id, approve: true };
  await post('orders', {
    ...bound,
    party: 'mill',
    title: 'Beans',
    lines: [{ item: 'beans', quantity: '5', unitCost: '6.00' }],
  });
  await post('invoices', { ...bound, party: 'cafe', lines: [{ description: 'First part', price: '90.00' }] });
  await post(`estimates/${id}/complete`, { date });
  await post(`estimates/${(await add()).id}/cancel`, { date });
  await post(`estimates/${(await add({ approve: true })).id}/void`, { date });
  await read('estimates', `estimates/${id}`, `estimates/${id}/summary`, `invoices?of=${id}`);
}

export async function orders(part: Part, chart) {
  const { post, put, read, refused } = part;
  await openShop(part, chart);
  const lines = [{ item: 'beans', quantity: '10', unitCost: '6.00', warehouse: 'main' }];
  const add = (more?) => post('orders', { party: 'mill', title: 'Beans', date, lines, ...more });
  const { id } = await add({ notes: 'By rail' });
  const act = (action, body = {}, on = id) => post(`orders/${on}/${action}`, { date, ...body });
  await put(`orders/${id}`, { title: 'Spring beans' });
  await post(`orders/${id}/add-lines`, { lines: [{ item: 'beans', quantity: '5', unitCost: '6.00' }] });
  for (const action of ['submit', 'return', 'submit', 'approve']) await act(action);
  await post(`orders/${id}/mark`, { status: 'ordered' });
  await post(`orders/${id}/mark`, { status: 'in-transit', lines: [{ line: 0 }] });
  await act('receive', { lines: [{ line: 0, quantity: '4' }] });
  await act('return-goods', { lines: [{ line: 0, quantity: '1' }] });
  await read('stock/pipeline', 'stock/reconciliation');
  await refused(422, 'POST', `orders/${id}/fulfil`, { date });
  await act('receive');
  const bill = await act('bill', { reference: 'M-1', terms: 'net-10', approve: true });
  await post(`bills/${bill.id}/pay`, { date });
  await act('fulfil');
  await act('cancel', {}, (await add()).id);
  await act('void', {}, (await add({ approve: true })).id);
  await add({ approve: true });
  await read(
    'orders',
    `orders/${id}`,
    `bills/${bill.id}`,
    'stock/pipeline',
    'stock',
    'stock/reconciliation',
    'journal',
  );
}

export async function stock(part: Part, chart) {
  const { post, put, get, read, pages, refused } = part;
  await openShop(part, chart);
  const move = (type, day, line, more?) =>
    post('stock-documents', { type, date: `2026-03-${day}`, lines: [{ item: 'beans', ...line }], ...more });
  const receipt = await move(
    'receipt',
    '01',
    { quantity: '20', unitCost: '5.00', comment: 'Found' },
    { notes: 'Start' },
  );
  await post('bills', {
    party: 'mill',
    date,
    approve: true,
    lines: [{ item: 'beans', quantity: '20', price: '7.00' }],
  });
  await move('transfer', '03', { quantity: '5', toWarehouse: 'shop' });
  await move('issue', '04', { quantity: '2' }, { account: 'Expenses:Marketing' });
  const lines = [{ item: 'beans', quantity: '3', warehouse: 'shop' }];
  const sale = await post('invoices', { party: 'cafe', date: '2026-03-05', approve: true, lines });
  const credits = [{ line: 0, quantity: '1', returned: true }];
  await post('credit-notes', { document: sale.id, date: '2026-03-06', credits, approve: true });
  await post(`stock-documents/${(await move('count', '07', { quantity: '32' })).id}/accept`);
  await post(`stock-documents/${(await move('count', '08', { quantity: '1' })).id}/cancel`, {
    date: '2026-03-08',
  });
  await post(`stock-documents/${(await move('issue', '09', { quantity: '1' })).id}/void`, {
    date: '2026-03-10',
  });
  await refused(422, 'POST', 'stock-documents', {
    type: 'issue',
    lines: [{ item: 'beans', quantity: '900' }],
  });

  await put('stock-ledgers/crates', {
    name: 'Crates',
    dimensions: ['site'],
    resources: ['count'],
    allowsNegative: true,
  });
  const crates = { item: undefined, ledger: 'crates', dimensions: { site: 'quay' } };
  await move('receipt', '11', { ...crates, resources: { count: '8' } });
  await move('transfer', '12', { ...crates, resources: { count: '3' }, to: { site: 'yard' } });

  await read(
    'stock-documents',
    `stock-documents/${receipt.id}`,
    'stock-ledgers',
    'stock-ledgers/crates',
    'items/beans',
  );
  const movements = Object.values(await get('stock-movements')).find(Array.isArray);
  await read(
    `stock-movements/${encodeURIComponent(movements[0].id)}`,
    'stock',
    'stock?date=2026-03-02',
    'stock/remains?by=warehouse',
  );
  await pages('stock-movements?limit=2');
  await read(
    'stock/remains?ledger=crates',
    'stock/turnover?period=2026-03',
    'stock/reconciliation',
    'journal',
  );
}
