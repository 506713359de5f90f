import { date, givenCompany, line } from '../../../../test/support/given-company';
import { taxReport } from './tax-report';

let book;
beforeEach(() => {
  book = givenCompany();
});

describe('a bill', () => {
  it('adds tax that is not got back to the cost, and owes tax under reverse charge to the state', async () => {
    book.send('tax-codes/H', { name: 'Half', rates: [{ percent: '20' }], recoverable: '0.5' });
    book.send('tax-codes/R', { name: 'Reversed', rates: [{ percent: '20' }], treatment: 'reverse-charge' });
    expect(book.posts(() => book.bill([line('100', { taxCodes: ['H'] })]))).toEqual({
      General: '110.00',
      'Input Tax': '10.00',
      Payables: '-120.00',
    });
    expect(book.posts(() => book.bill([line('50', { taxCodes: ['R'] })]))).toEqual({
      General: '50.00',
      'Input Tax': '10.00',
      'Output Tax': '-10.00',
      Payables: '-50.00',
    });
    expect((await taxReport(book.source, { from: date, to: date })).totals).toEqual([
      { currency: 'USD', output: '10.00', input: '20.00', payable: '-10.00' },
    ]);
  });
});

it.each([
  ['tax-codes/Z', { name: 'Zero', treatment: 'exempt', rates: [{ percent: '5' }] }, 'invalid_tax_code'],
])('%s with %j is refused', (path, body, code) => book.when(() => book.send(path, body)).thenRefused(code));
