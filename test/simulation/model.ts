/** What the book should hold, in whole dollars, with none of the product's code. */
export const floor = -30;
export const accounts = {
  bank: 'Assets:Bank',
  rent: 'Expenses:Rent',
  till: 'Assets:Till',
  sales: 'Income:Sales',
};

export const emptyBook = {
  /** `others` is every further account: receivables, and customers' credits. */
  sums: { bank: 0, rent: 0, till: 0, sales: 0, others: 0 },
  clearedRent: 0,
  /** By the key of the request that posted it. */
  entries: {},
  /** By number: what was invoiced, and what has been paid for it, perhaps before it came. */
  invoiced: {},
  paid: {},
};

/** The book after a request, or the code of its refusal. */
export function decide(before, request) {
  const book = { ...before, sums: { ...before.sums }, entries: { ...before.entries } };
  const { sums } = book;
  const move = (amount, from, to) => void ((sums[from] -= amount), (sums[to] += amount));
  const { kind, key, amounts, amount, target, number } = request;
  const entry = book.entries[target];
  if (kind === 'post') {
    book.entries[key] = { amount: amounts[0], isCleared: false, isReversed: false };
    for (const each of amounts) {
      move(each, 'bank', 'rent');
      if (sums.bank < floor) return 'below_floor';
    }
  } else if (kind === 'reverse') {
    if (entry.isReversed) return 'already_reversed';
    move(entry.amount, 'rent', 'bank');
    if (sums.bank < floor) return 'below_floor';
    book.entries[target] = { ...entry, isReversed: true };
    if (entry.isCleared) book.clearedRent -= entry.amount;
  } else if (kind === 'mark') {
    book.entries[target] = { ...entry, isCleared: request.isCleared };
    book.clearedRent += (request.isCleared - entry.isCleared) * entry.amount;
  } else if (kind === 'invoice') {
    if (number in book.invoiced) return 'duplicate_document';
    book.invoiced = { ...book.invoiced, [number]: amount };
    move(amount, 'sales', 'others');
  } else {
    book.paid = { ...book.paid, [number]: (book.paid[number] ?? 0) + amount };
    move(amount, 'others', 'till');
  }
  return book;
}

/** What reports should say of it. */
export function figuresOf({ sums, clearedRent, invoiced, paid }) {
  const open = Object.entries(invoiced).map(([number, amount]) => [
    number,
    Math.max(0, amount - (paid[number] ?? 0)),
  ]);
  return { sums, clearedRent, open: Object.fromEntries(open) };
}
