import { lastingTextOf, suggesterFor } from './suggestions';

const line = (description, account?, amount = '-10') => ({
  ...{ id: description, date: '2025-01-01', description, amount },
  ...(account ? { state: 'imported', parts: [{ amount, account }] } : { state: 'pending' }),
});
const earlier = [
  line('CARD PAYMENT TO CORNER SHOP 4411 03 FEB', 'Supplies'),
  line('CARD PAYMENT TO CORNER SHOP 4411 09 JAN', 'General'),
  line('CARD PAYMENT TO RAILWAYS 4411', 'Travel'),
  line('Überweisung Stadtwerke RE20250114', 'Utilities'),
  line('20250101 774', 'General'),
  { ...line('MARKET'), state: 'imported', parts: [{ account: 'A' }, { account: 'B' }] },
];

it.each([
  ['Card payment to Corner Shop 9020 17 MAR', '-1', 'Supplies'],
  ['CORNER SHOP CARD PAYMENT', '-1', 'Supplies'],
  ['ÜBERWEISUNG STADTWERKE RE20250214', '-1', 'Utilities'],
  ['CARD PAYMENT TO GARAGE 4411', '-1', undefined],
  ['CARD PAYMENT TO RAILWAYS 4411', '1', undefined],
  ['20250101 774', '-1', undefined],
  ['MARKET', '-1', undefined],
])('for %s of %s suggests %s', (description, amount, account) => {
  const open = line(description, undefined, amount);
  expect(suggesterFor(earlier, [open])(open)?.mapping.account).toBe(account);
});

it.each([
  ['POS 4411 MARKS & SONS LEEDS 03 FEB', 'MARKS & SONS LEEDS'],
  ['0042 17/3', '0042 17/3'],
])('takes from %s the text %s', (description, text) => expect(lastingTextOf(description)).toBe(text));
