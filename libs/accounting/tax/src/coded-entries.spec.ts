import { attempt } from '@counterfoil/ledger';
import { UnitOfWork } from '@counterfoil/records';
import { date, givenCompany, line } from '../../../../test/support/given-company';
import { taxedEntry } from './coded-entries';
import { taxAccountsOn, taxReport } from './tax-report';

const accounts = {
  Bank: '1000',
  Receivables: '1200',
  Input: '1460',
  Payables: '2000',
  Owed: '2200',
  Output: '2210',
};
Object.assign(accounts, {
  Sales: '4000',
  Returns: '4010',
  Other: '4800',
  Travel: '6070',
  Fine: '6900',
  VAT: '2290',
});
Object.assign(accounts, { Withheld: '2230', Opening: '3110' });

let book;
beforeEach(() => {
  book = givenCompany();
  for (const [id, code] of Object.entries({
    F: { rates: [{ percent: '5' }] },
    Z: { treatment: 'zero-rated' },
    H: { rates: [{ percent: '20' }], recoverable: '0.5' },
    R: { rates: [{ percent: '20' }], treatment: 'reverse-charge' },
    P: { rates: [{ percent: '20' }], point: 'payment' },
    W: { rates: [{ percent: '15' }], treatment: 'withholding' },
  }))
    book.send(`tax-codes/${id}`, { name: id, ...code });
});

/** Postings as `Travel 50 S, Bank`: an account, and perhaps an amount and a tax code. */
function post(text, more = {}) {
  const postings = text.split(', ').map((own) => {
    const [, name, quantity, taxCode] = /^(\w+) ?(-?[\d.]+)? ?(\w)?$/.exec(own);
    return { account: accounts[name], amount: quantity && { quantity, commodity: 'USD' }, taxCode };
  });
  const fetched = { indexes: new Map(), entries: new Map(), timelines: new Map() };
  const work = new UnitOfWork({
    catalog: book.catalog,
    fetched,
    cachedIndex: (name) => book.indexes.get(name) ?? new Map(),
  });
  const taxed = attempt(() => taxedEntry(work, { date, description: '', postings, ...more }));
  if (!taxed.ok) return taxed.refusal.code;
  book.command({ type: 'PostEntry', entry: taxed.result });
}

const report = () => taxReport(book.source, { from: date, to: date });
const rows = async () =>
  (await report()).rows.map(({ side, code, base, tax, selfAssessed }) =>
    [side, code, base, tax, Number(selfAssessed) ? selfAssessed : []].flat().join(' '),
  );

it.each([
  ['Travel 60 S, Bank -60', ['purchase S 50.00 10.00']],
  ['Travel S, Bank -60', ['purchase S 50.00 10.00']],
  ['Travel 50 S, Bank -60', ['purchase S 50.00 10.00']],
  ['Travel 50 S, Bank', ['purchase S 50.00 10.00']],
  ['Travel 50 S, Input 10.01, Bank', ['purchase S 50.00 10.01']],
  ['Travel 50 S, Input 9 S, Bank', ['purchase S 50.00 9.00']],
  ['Travel 50, Input 10 S, Bank -60', ['purchase S 50.00 10.00']],
  ['Input 30 S, Bank', ['purchase S 150.00 30.00']],
  ['Travel -60 S, Bank 60', ['purchase S -50.00 -10.00']],
  ['Returns 60 S, Bank -60', ['sale S -50.00 -10.00']],
  ['Sales -100 Z, Bank 100', ['sale Z 100.00 0.00']],
  ['Sales -100 S, Sales -100 F, Output -25, Bank', ['sale F 100.00 5.00', 'sale S 100.00 20.00']],
  ['Travel 120 H, Bank -120', ['purchase H 100.00 10.00']],
  ['Travel 110 H, Input 10, Bank', ['purchase H 100.00 10.00']],
  ['Travel 100 R, Bank -100', ['purchase R 100.00 20.00 20.00']],
  ['Travel 100 R, Input 20 R, Output -20 R, Bank', ['purchase R 100.00 20.00 20.00']],
  ['Travel 100 R, Input 20, Output -20, Bank', ['purchase R 100.00 20.00 20.00']],
  ['Sales -120 P, Bank 120', ['sale P 100.00 20.00']],
  ['Returns 50, Output 10, Bank', ['sale uncoded 0.00 -10.00']],
  ['Input 30, Bank', ['purchase uncoded 0.00 30.00']],
  ['Travel 10, Input', ['purchase uncoded 0.00 -10.00']],
  ['Output 10, Receivables', ['sale uncoded 0.00 -10.00']],
])('%s is reported as %j', async (text, expected) => {
  post(text);
  expect(await rows()).toEqual(expected);
});

it.each([
  ['Travel 50 S, Input 12, Bank', 'totals_mismatch'],
  ['Sales -100 P, Receivables', 'invalid_tax_code'],
  ['Travel 85 W, Bank -85', 'invalid_tax_code'],
  ['Travel 50 X, Bank', 'unknown_record'],
])('%s is refused', (text, code) => expect(post(text)).toBe(code));

it.each([
  ['Output 100, Bank', '100.00'],
  ['Output 100, Input -30, Bank', '70.00'],
  ['Output 10, Input -40, Bank', '-30.00'],
  ['Output 100.40, Other -0.40, Bank', '100.40'],
  ['Output 100, Fine 5, Bank', '100.00'],
  ['Output 100, Input -30, Owed', '70.00'],
])('%s pays a return of %s, and is no tax of the period', async (text, paid) => {
  post(text);
  expect(await report()).toMatchObject({ rows: [], returnsPaid: [{ paid }] });
});

it('shows apart a return that a receipt paid, and its void', async () => {
  const { id } = book.send('receipts', {
    type: 'debt-payment',
    party: 'mill',
    date,
    amount: '70',
    otherAccount: '2210',
  });
  book.send(`receipts/${id}/void`);
  expect(await report()).toMatchObject({ rows: [], returnsPaid: [{ paid: '70.00' }, { paid: '-70.00' }] });
});

it('shows withheld tax and its payment apart', async () => {
  post('Travel 100 W, Bank -85');
  post('Withheld 15, Bank');
  expect(await report()).toMatchObject({
    totals: [],
    withheld: [{ side: 'purchase', base: '100.00', tax: '15.00' }],
    returnsPaid: [{ paid: '0.00', withheld: '15.00' }],
  });
});

it('counts an opening balance as owed, and not as tax of the period', async () => {
  post('Output -300, Opening', { kind: 'opening' });
  expect(await report()).toMatchObject({
    totals: [],
    owed: [{ broughtForward: '300.00', closing: '300.00' }],
  });
});

it('tells output from input on one account, even after its code has left it', async () => {
  book.command({
    type: 'DeclareAccount',
    account: 'Liabilities:VAT',
    attributes: { role: 'taxes-payable', code: '2290', chart: 'standard' },
  });
  book.send('tax-codes/S', { outputAccount: '2290', inputAccount: '2290' });
  for (const text of ['Sales -120 S, Bank 120', 'Travel 50, VAT 10, Bank', 'VAT 10, Bank']) post(text);
  book.send('tax-codes/S', { outputAccount: null, inputAccount: null });
  expect(await rows()).toEqual(['sale S 100.00 20.00', 'purchase uncoded 0.00 10.00']);
  expect(await taxAccountsOn(book.source, date)).toMatchObject([
    { coded: '-20.00', uncoded: '10.00', returns: '10.00', closing: '0.00' },
  ]);
});

it("shows a bill's line on a tax account as uncoded, and a figure that no posting bears out as unexplained", async () => {
  book.bill([line('100', { taxCodes: ['S'] }), line('30', { account: '1460' })]);
  expect(await rows()).toEqual(['purchase S 100.00 20.00', 'purchase uncoded 0.00 30.00']);
  book.get(book.invoice([line('100', { taxCodes: ['S'] })]).id).history[0].taxes[0].tax = '19.00';
  expect((await report()).owed).toMatchObject([{ unexplained: '1.00' }]);
});

it.each([
  [{ type: 'expense', party: 'mill', amount: '12.03', taxCode: 'S', tax: '2.00' }, ['purchase S 10.03 2.00']],
  [{ type: 'customer-refund', party: 'cafe', amount: '60', taxCode: 'P' }, ['sale P -50.00 -10.00']],
  [{ type: 'sale', party: 'cafe', amount: '60', taxCode: 'Z' }, ['sale Z 60.00 0.00']],
  [{ type: 'expense', party: 'mill', amount: '60', taxCode: 'R' }, ['purchase R 60.00 12.00 12.00']],
  [
    { type: 'expense', party: 'mill', amount: '60', taxCode: 'S', currency: 'EUR', rate: '1.1' },
    ['purchase S 55.00 11.00'],
  ],
])('a receipt %j is reported as %j', async (body, expected) => {
  book.send('receipts', { date, ...body });
  expect(await rows()).toEqual(expected);
});
