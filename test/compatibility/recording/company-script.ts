import { amount, entry } from './ledger-script';
import type { Part } from './recorder';

export async function openCompany({ put }: Pick<Part, 'put'>, chart, settings = {}) {
  await put('', { name: 'Harbour Works', currency: 'USD', strict: true, method: 'accrual', ...settings });
  await put('charts/main', chart);
}

export async function standardChart({ get, put }: Part) {
  await put('', { currency: 'USD', strict: true });
  await put('charts/main', { standard: true }, { holds: 'types', isKeyed: false });
  const { name, accounts } = await get('charts/main', { holds: 'at least' });
  return { name, accounts };
}

export async function company({ get, post, put, read, pages, refused, ...part }: Part, branch: Part, chart) {
  await openCompany({ put }, chart, {
    ...{ fiscalStartMonth: 1, timeZone: 'Europe/Oslo', contact: '1 Quay Street' },
    ...{ ratioBands: { current: ['3', '2', '1'] }, numberPrefixes: { invoice: 'INV' }, numberDigits: 4 },
  });
  await put('accounts/Expenses:Training', {
    role: 'operating-expense',
    chart: 'main',
    code: '6190',
    locked: true,
  });
  await put('units/NOR', { name: 'North' });
  await put('units/OSL', { name: 'Oslo', parent: 'NOR', hidden: true });
  const balances = { 'Assets:Bank': '20000.00', 1300: '1500.00', 'Equity:Capital': '21000.00' };
  await post('opening-balances', { date: '2025-01-01', balances, absorbsDifference: true });
  const sale = entry('2025-03-01', 'Sale', '1000', 'Income:Sales', '8000.00', { unit: 'OSL' });
  await post('entries/batch', {
    entries: [
      sale,
      entry('2025-04-01', 'Lathe', 'Assets:Equipment', 'Assets:Bank', '6000.00'),
      entry('2025-05-01', 'Loan', 'Assets:Bank', 'Liabilities:Long-Term Loans', '5000.00'),
      entry('2025-06-01', 'Rent', 'Expenses:Rent', 'Liabilities:Payables', '1200.00'),
      entry('2025-07-01', 'Goods', 'Cost of Sales:Goods Sold', 'Assets:Inventory', '700.00'),
      entry('2025-08-01', 'Sale on credit', 'Assets:Receivables', 'Income:Sales', '950.50'),
      entry('2025-11-01', 'Dividend', 'Equity:Dividends', 'Assets:Bank', '300.00'),
      entry('2025-12-31', 'Wear', 'Expenses:Depreciation', '1650', '600.00', { kind: 'adjusting' }),
      entry('2026-02-01', 'Sale', 'Assets:Bank', 'Income:Sales', '2500.00'),
    ],
  });

  const rent = (quantity, more?) =>
    entry('2026-03-01', 'Rent', 'Expenses:Rent', 'Assets:Bank', quantity, more);
  const draft = await post('drafts', rent('100.00'));
  await put(`drafts/${draft.id}`, rent('110.00'));
  await post(`drafts/${draft.id}/lock`);
  await refused(409, 'PUT', `drafts/${draft.id}`, rent('120.00'));
  await post(`drafts/${draft.id}/unlock`);
  const posted = await post(`drafts/${draft.id}/post`);
  await part.delete(`drafts/${(await post('drafts', rent('1.00'))).id}`);
  await post('drafts', { ...rent('0'), postings: [{ account: 'Expenses:Rent', amount: amount('2.00') }] });
  await put('sub-ledgers/fair', { name: 'Spring fair', externalId: 'F-1', state: 'unposted' });
  await post('entries', rent('40.00', { subLedger: 'fair' }));
  await put('sub-ledgers/fair', { state: 'posted' });
  await put('sub-ledgers/spare', { state: 'unposted' });
  await part.delete('sub-ledgers/spare');

  await put('blueprints/payroll%2Fsalary', {
    parameters: ['gross'],
    places: 2,
    lines: [
      { account: 'Expenses:Salaries', side: 'debit', amount: 'gross', description: 'Gross pay' },
      { account: '2200', side: 'credit', amount: 'gross * 0.2' },
      { account: '2100', side: 'credit', amount: 'gross * 0.8' },
    ],
  });
  const calls = [
    { blueprint: 'payroll/salary', parameters: { gross: '3000' }, unit: 'NOR', subLedger: 'pay' },
  ];
  const batch = { date: '2026-03-31', calls, postsEntries: true, postsSubLedgers: true };
  await post('batches/preview', batch);
  await post('batches', batch);
  await post('batches', {
    date: '2026-04-01',
    calls: [{ blueprint: 'capital/deposit', parameters: { amount: '50' } }],
  });

  await post('locks', { through: '2025-06' });
  await refused(422, 'POST', 'entries', sale);
  await post('reopenings', { reason: 'A late bill' });
  await post('closes', { fiscalYear: 2025 });
  await refused(422, 'POST', 'closes', { fiscalYear: 2025 });
  await refused(422, 'POST', 'entries', { ...rent('1.00'), date: '2027-01-01' });
  for (const account of ['Expenses:Unheard Of', 'Expenses:Training'])
    await refused(422, 'POST', 'entries', entry('2026-03-01', 'Course', account, 'Assets:Bank', '1.00'));
  await refused(422, 'PUT', '', { currency: 'EUR' });
  await refused(422, 'PUT', 'accounts/Assets:Bank', { role: 'land' });
  await openCompany(branch, chart, { name: 'Branch', parent: 'company' });
  await branch.post('entries', entry('2025-09-01', 'Sale', 'Assets:Bank', 'Income:Sales', '400.00'));
  await branch.read('balance', '');

  await read(
    'company',
    '',
    `entries/${posted.id}`,
    `audit/entries/${posted.id}`,
    'audit/exceptions?kind=reopened',
  );
  const kinds = ['balance-sheet', 'income', 'cash-flow', 'trial-balance', 'ratios', 'holdings', 'deployment'];
  for (const kind of [...kinds, 'all', 'year-pack', 'closing-balances'])
    await get(`statements/${kind}?period=2025`);
  for (const format of ['text', 'csv', 'xlsx', 'pdf'])
    await get(`statements/income?period=2025&format=${format}`);
  await read('statements/income?compare=previous-year', 'statements/income?period=2025&unit=NOR');
  await read('statements/income?subLedger=fair', 'statements/income?period=2025&children=true');
  await read('statements/trial-balance?period=2025&closing=before&format=csv');
  const { rows } = await get('statements/income?from=2025-01-01&to=2025-12-31');
  const row = rows.findIndex(({ label }) => /Sales$/.test(label));
  await pages(`statements/income/entries?period=2025&row=${row}&column=0&limit=1`);
  await read(
    'digest?period=2025&groupBy=month,unit,activity,side&role=cash',
    'digest',
    'trend?period=2025Q1',
  );
  await refused(400, 'GET', 'statements/income?period=soon');
  await refused(404, 'GET', 'charts/none');
  await read('events?after=86');
}
