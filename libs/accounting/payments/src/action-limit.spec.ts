import { addDays } from '@counterfoil/calendar';
import { documentActionsMax } from '@counterfoil/records';
import { date, givenCompany, line } from '../../../../test/support/given-company';

let book;
beforeEach(() => {
  book = givenCompany();
});

/** Records the document with further steps that changed nothing, as a log from before the limit may hold it. */
function givenActions(kind, id, count, action = 'pay') {
  const record = book.get(id);
  const more = Array(count - record.history.length).fill({ date, action, open: '0.00', entries: [] });
  const longer = { ...record, history: [...record.history, ...more] };
  book.apply({ type: 'RecordChanged', data: { kind, id, action, record: longer } });
}

it('an invoice takes its 1,000th action, and then nothing that leaves it open', () => {
  const { id } = book.invoice([line('100')], { progress: '0.5' });
  givenActions('invoice', id, documentActionsMax - 1);
  book.when(`invoices/${id}/pay`, { date, amount: '1' }).thenPosts({ Bank: '1.00', Receivables: '-1.00' });
  book.when(`invoices/${id}/pay`, { date, amount: '1' }).thenRefused('too_many_actions');
  book.when(`invoices/${id}/write-off`, { date, amount: '1' }).thenRefused('too_many_actions');
  book.when(`invoices/${id}/progress`, { date, progress: '0.6' }).thenRefused('too_many_actions');
  book.when('payments', { date, party: 'cafe', amount: '1' }).thenRefused('too_many_actions');
  const credit = { date, document: id, approve: true };
  book
    .when('credit-notes', { ...credit, credits: [{ line: 0, amount: '1' }] })
    .thenRefused('too_many_actions');
  book.send(`invoices/${id}/progress`, { date, progress: '1' });
  book.send('credit-notes', credit);
  expect(book.get(id).open).toBe('0.00');
});

it('an invoice that is past the limit can be paid off, have that reversed, and be voided', () => {
  const { id } = book.invoice([line('100')]);
  givenActions('invoice', id, documentActionsMax + 50);
  book.when(`invoices/${id}/pay`, { date }).thenPosts({ Bank: '100.00', Receivables: '-100.00' });
  book.send(`invoices/${id}/reverse-payment`, { date });
  book.send(`invoices/${id}/void`, { date });
  expect(book.balances()).toEqual({});
});

it('corrections that we made ourselves do not count', () => {
  const { id } = book.invoice([line('100')]);
  givenActions('invoice', id, documentActionsMax, 'recost');
  book.when(`invoices/${id}/pay`, { date, amount: '1' }).thenPosts({ Bank: '1.00', Receivables: '-1.00' });
});

it('a full payment takes only what uses it up', () => {
  const { id } = book.send('payments', { date, party: 'cafe', amount: '50', allocations: [] });
  givenActions('payment', id, documentActionsMax, 'apply');
  const allocations = [{ document: book.invoice([line('10')]).id }];
  book.when(`payments/${id}/apply`, { date, allocations }).thenRefused('too_many_actions');
  book.when(`payments/${id}/refund`, { date, amount: '1' }).thenRefused('too_many_actions');
  book.when(`payments/${id}/refund`, { date }).thenPosts({ 'Customer Credits': '50.00', Bank: '-50.00' });
});

describe('behind payments on more than 100 days', () => {
  const dayAfter = (days) => addDays(date, days);
  function givenInstalments(lines) {
    const { id } = book.invoice(lines);
    for (let day = 1; day <= 101; day++)
      book.send(`invoices/${id}/pay`, { date: dayAfter(day), amount: '10' });
    return id;
  }

  it('a payment that changes no share is taken', () => {
    const id = givenInstalments([line('6000'), line('4000')]);
    book
      .when(`invoices/${id}/pay`, { date, amount: '50' })
      .thenPosts({ Bank: '50.00', Receivables: '-50.00' });
  });

  it('a credit that changes their shares is refused, with the first date that would do', () => {
    const id = givenInstalments([line('6000'), line('4000')]);
    const credit = { document: id, approve: true, credits: [{ line: 1, amount: '2000' }] };
    expect(() => book.send('credit-notes', { ...credit, date })).toThrow(`date it ${dayAfter(1)} or later`);
    book.send('credit-notes', { ...credit, date: dayAfter(1) });
    expect(book.get(id).open).toBe('6990.00');
  });
});
