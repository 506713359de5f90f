import { date, givenCompany, line } from '../../../../test/support/given-company';

let book;
beforeEach(() => {
  book = givenCompany();
});

it('a payment can be taken off one of its documents, and stays received', () => {
  const [first, second] = [book.invoice([line('10')]), book.invoice([line('20')])];
  const allocations = [{ document: second.number }, { document: first.id, amount: '5' }];
  book.when('payments', { amount: '24', allocations }).thenRefused('exceeds_funds');
  const { id } = book.send('payments', { date, amount: '25', allocations });
  book.when(`payments/${id}/unapply`, { document: second.id }).thenPosts({
    Receivables: '20.00',
    'Customer Credits': '-20.00',
  });
  expect([first, second].map((own) => book.get(own.id).open)).toEqual(['5.00', '20.00']);
});

it.each([
  ['sale', { party: 'cafe' }, { Bank: '10.00', Sales: '-10.00' }],
  ['customer-refund', { party: 'cafe' }, { Returns: '10.00', Bank: '-10.00' }],
  ['expense', { party: 'mill' }, { General: '10.00', Bank: '-10.00' }],
  ['expense-refund', { party: 'mill' }, { Bank: '10.00', General: '-10.00' }],
  ['transfer', { otherAccount: '1010' }, { 'Petty Cash': '10.00', Bank: '-10.00' }],
  [
    'debt-payment',
    {
      party: 'mill',
      split: [
        { account: '2700', amount: '9' },
        { account: '6510', amount: '1' },
      ],
    },
    { 'Long-Term Loans': '9.00', 'Long-Term Interest': '1.00', Bank: '-10.00' },
  ],
])('a receipt of the type %s posts at once, and is voided', (type, more, expected) => {
  book
    .when('receipts', { type, amount: '10', ...more, party: more.party ? undefined : 'cafe' })
    .thenRefused('wrong_party');
  book.when('receipts', { type, amount: '10', ...more }).thenPosts(expected);
  book.send('receipts/R-2025-0000000001/void');
  expect(book.balances({ to: date })).toEqual({});
});

it('a revaluation adjusts open items and foreign bank accounts for one day', () => {
  book.send('bank-accounts/euro', { name: 'Euro', account: 'Assets:Petty Cash', currency: 'EUR' });
  const { id } = book.invoice([line('1000')], { currency: 'EUR', rate: '1.10' });
  book.send(`invoices/${id}/pay`, { date, amount: '400', rate: '1.12', bankAccount: 'euro' });
  book.send(`invoices/${id}/pay`, { date: '2025-04-02', rate: '1.10' });
  const before = book.balances();
  book.when('revaluations', { date: '2025-03-31' }).thenRefused('missing_rate');
  book.send('revaluations', { date: '2025-03-31', rates: { EUR: '1.15' } });
  expect(book.balances({ to: '2025-03-31' })).toMatchObject({
    Receivables: '690.00',
    'Petty Cash': '460.00',
    'Unrealised Exchange Differences': '-42.00',
  });
  expect(book.balances()).toEqual(before);
  book.when('revaluations', { date: '2025-03-31', rates: { EUR: '1.15' } }).thenRefused('duplicate_document');
});

it.each([['bank-accounts/x', { name: 'X', account: 'Income:Sales' }, 'wrong_role']])(
  '%s with %j is refused',
  (path, body, code) => book.when(() => book.send(path, body)).thenRefused(code),
);

describe('the examples in docs/documents.md', () => {
  it('an invoice is earned by its progress, and defers what is paid ahead', () => {
    const { id } = book.invoice([line('100')], { progress: '0.3' });
    expect(book.balances()).toEqual({ Sales: '-30.00', Receivables: '30.00' });
    book.send(`invoices/${id}/pay`, { date, amount: '50' });
    expect(book.balances()).toEqual({ Bank: '50.00', Sales: '-30.00', 'Deferred Revenue': '-20.00' });
    book.send(`invoices/${id}/progress`, { date, progress: '1' });
    expect(book.balances()).toEqual({ Bank: '50.00', Sales: '-100.00', Receivables: '50.00' });
    book.send(`invoices/${id}/pay`, { date });
    expect(book.balances()).toEqual({ Bank: '100.00', Sales: '-100.00' });
  });

  it('a back-dated credit note changes which lines a payment paid for', () => {
    const { id } = book.invoice([line('60'), line('40')], { date: '2025-03-01' });
    const shares = () => book.get(id).settlements.find(({ type }) => type === 'payment').shares;
    book.send(`invoices/${id}/pay`, { date: '2025-03-20', amount: '50' });
    expect(shares()).toEqual(['30.00', '20.00']);
    book.send('credit-notes', { date: '2025-03-10', document: id, approve: true, credits: [{ line: 1 }] });
    expect(shares()).toEqual(['50.00', '0.00']);
  });
});
