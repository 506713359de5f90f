/** The rules for receipts and plain entries. */
import { Amounts, need, number, one, round, share, times } from './arithmetic';
import { foreignBanks } from './company';
import { rateOf, taxParts } from './pricing';

/** An amount that includes its tax, as on a receipt or an entry. */
function postGross(book, record, account, value, code) {
  const tax = code ? value - round(share(value, one, one + rateOf(code, book.fact.date)), book.home) : 0n;
  record.held.add(account, value - tax);
  if (code)
    for (const part of taxParts(code, tax, account === 'Sales', account))
      record.held.add(part.account, part.amount);
}

export const newOther = (book) =>
  book.add(book.others, { date: book.fact.date, held: new Amounts(), movements: [] });
const leafOf = (account) => account.split(':').at(-1);

function receipt(book, body) {
  const record = newOther(book);
  const [amount, currency] = [number(body.amount), body.bankAccount ?? book.home];
  if (body.type === 'transfer') {
    const [to, arrives] = [leafOf(body.otherAccount), number(body.otherAmount)];
    need(to !== (body.bankAccount ?? 'Bank'), 'two accounts');
    const value = !body.bankAccount
      ? amount
      : to === 'Bank'
        ? arrives
        : round(times(amount, number(body.rate)), book.home);
    book.moveMoney(record, body.bankAccount ?? 'Bank', -amount, -value);
    return book.moveMoney(record, to, arrives, value);
  }
  const sign = ['sale', 'expense-refund'].includes(body.type) ? 1n : -1n;
  const value = book.bank(record, sign, amount, currency, body);
  postGross(book, record, leafOf(body.otherAccount), -sign * value, body.taxCode);
  if (body.bankAccount && body.taxCode)
    Object.assign(record, { currency, rate: number(body.rate), roundings: 2 });
}

/** The first posting is to a cash account, or to receivables, and the second balances it. */
function entry(book, { postings: [first, second] }) {
  const record = newOther(book);
  const [account, other, quantity] = [
    leafOf(first.account),
    leafOf(second.account),
    number(first.amount.quantity),
  ];
  const value = first.totalPrice ? number(first.totalPrice.quantity) * (quantity < 0n ? -1n : 1n) : quantity;
  const activity = { Capital: 'financing', Equipment: 'investing' }[other];
  if (account === 'Bank' || foreignBanks(book.home).includes(account))
    book.moveMoney(record, account, quantity, value, activity);
  else record.held.add(account, value);
  postGross(book, record, other, -value, second.taxCode);
}

export function undoOther(book, _, name) {
  const record = book.find(book.others, name);
  for (const movement of record.movements.toReversed()) book.takeBack(movement);
  Object.assign(record, { isVoid: true, voidedOn: book.fact.date });
}

export const entryRules = {
  receipts: receipt,
  'receipts void': (book, body, name) => {
    need(book.find(book.others, name).date > book.lockedThrough, 'a receipt of an open day');
    book.use('locks');
    undoOther(book, body, name);
  },
  entries: entry,
  'entries reversal': undoOther,
};
