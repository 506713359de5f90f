/** What the book should hold, in whole dollars, with none of the product's code. */
export const [floor, ceiling] = [-30, 30];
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
  /** By the sender's name for it. */
  holds: {},
};

/** The code of the limit that the bank would pass, if its open holds towards that limit were all captured. */
function brokenLimit({ sums, holds }) {
  const open = Object.values(holds).flatMap(({ state, amount }) => (state === 'open' ? amount : []));
  const after = (amounts) => amounts.reduce((left, amount) => left - amount, sums.bank);
  if (after(open.filter((amount) => amount > 0)) < floor) return 'below_floor';
  return after(open.filter((amount) => amount < 0)) > ceiling ? 'above_ceiling' : undefined;
}

function decideHold(book, { kind, hold: name, amount, expiresAt }, now, move) {
  const hold = book.holds[name];
  const end = (state) => void (book.holds[name] = { ...hold, state });
  if (kind === 'hold') {
    if (expiresAt <= now) return 'hold_expired';
    if (hold) return 'duplicate_external_id';
    book.holds[name] = { state: 'open', amount, expiresAt };
    return undefined;
  }
  if (hold === undefined) return 'unknown_record';
  if (hold.state !== 'open') return hold.state === 'expired' ? 'hold_expired' : 'hold_ended';
  if (kind === 'release') return end('released');
  if (kind === 'expire') return hold.expiresAt <= now ? end('expired') : 'not due';
  if (hold.expiresAt <= now) return 'hold_expired';
  if (amount > Math.abs(hold.amount)) return 'exceeds_hold';
  move(amount === undefined ? hold.amount : amount * Math.sign(hold.amount), 'bank', 'rent');
  return end('captured');
}

/** The book after a request at a time, or the code of its refusal. */
export function decide(before, request, now) {
  const book = {
    ...before,
    sums: { ...before.sums },
    entries: { ...before.entries },
    holds: { ...before.holds },
  };
  const { sums } = book;
  const move = (amount, from, to) => void ((sums[from] -= amount), (sums[to] += amount));
  const { kind, key, amounts, amount, target, number } = request;
  const entry = book.entries[target];
  if (kind === 'post') {
    book.entries[key] = { amount: amounts[0], isCleared: false, isReversed: false };
    for (const each of amounts) move(each, 'bank', 'rent');
  } else if (request.hold !== undefined) {
    const refusal = decideHold(book, request, now, move);
    if (refusal) return refusal;
  } else if (kind === 'reverse') {
    if (entry.isReversed) return 'already_reversed';
    move(entry.amount, 'rent', 'bank');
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
  return brokenLimit(book) ?? book;
}

/** What reports should say of it. */
export function figuresOf({ sums, clearedRent, invoiced, paid, holds }) {
  const open = Object.entries(invoiced).map(([number, amount]) => [
    number,
    Math.max(0, amount - (paid[number] ?? 0)),
  ]);
  const states = Object.entries(holds).map(([name, { state }]) => [name, state]);
  return { sums, clearedRent, open: Object.fromEntries(open), holds: Object.fromEntries(states) };
}
