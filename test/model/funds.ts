/** The rules for payments and credit notes. */
import { Amounts, min, need, number, one, share, times, written } from './arithmetic';
import { codesOf, dueOnPayment, partsOf, pricedLines } from './pricing';
import { creditGoods } from './returns';
import { grossOf } from './trade';

const newFunds = ({ isSale, party, currency }, more) => ({
  ...{ isSale, party, currency, sign: isSale ? 1n : -1n },
  ...{ held: new Amounts(), applied: [], waiting: [], roundings: 1 },
  ...more,
});

/** Takes from a party's credit. Tax that waits on it falls due in proportion. */
function draw(funds, amount) {
  need(amount > 0n && amount <= funds.unapplied, 'no more than is unapplied');
  funds.unapplied -= amount;
  funds.roundings += 1;
}

function apply(book, funds, allocations) {
  for (const { document, amount, discount } of allocations) {
    const trade = book.find(book.trades, document, false);
    need(
      ['isSale', 'party', 'currency'].every((key) => trade[key] === funds[key]),
      'the same party and currency',
    );
    need(
      !funds.applied.some((own) => own.trade === trade) && funds.credited?.trade !== trade,
      'once a document',
    );
    const hasTiming = trade.isCash || trade.parts.some(({ waitsIn }) => waitsIn);
    need(
      !funds.isNote || trade.lines.length === 1 || !hasTiming || funds.codes.length === 1,
      'one set of codes',
    );
    draw(funds, number(amount));
    funds.applied.push(trade.pay(number(amount), funds.rate, number(discount), funds.codes?.[0]));
  }
}

function oldestFirst(book, { isSale, party, currency, unapplied }) {
  book.use(`party ${party}`, true);
  const open = [...book.trades.values()]
    .filter(
      (own) => own.isSale === isSale && own.party === party && own.currency === currency && own.open > 0n,
    )
    .sort((a, b) => a.due.localeCompare(b.due));
  need(new Set(open.map(({ due }) => due)).size === open.length, 'one oldest');
  return open.flatMap(({ name, open: owed }) => {
    const amount = min(owed, unapplied);
    unapplied -= amount;
    return amount > 0n ? { document: name, amount: written(amount) } : [];
  });
}

export function payment(book, body) {
  const amount = number(body.amount);
  const funds = book.add(
    book.funds,
    newFunds({ ...body, isSale: body.side === 'sale' }, { unapplied: amount }),
  );
  funds.rate = share(one, book.bank(funds, funds.sign, amount, funds.currency, body), amount);
  apply(book, funds, body.onAccount ? [] : (body.allocations ?? oldestFirst(book, funds)));
}

/** Under the cash method a return waits for money, as its tax does. */
const whenMoneyMoves = (part, isSale) => ({
  ...part,
  waitsIn: dueOnPayment(part).waitsIn ?? (isSale ? 'Deferred Revenue' : 'Prepayments'),
});

function creditNote(book, body) {
  if (body.document === undefined) {
    const isSale = body.side === 'sale';
    const parts = pricedLines(body, isSale, body.currency)
      .flatMap((line) => partsOf(line, isSale))
      .map((part) => (book.settings.method === 'cash' ? whenMoneyMoves(part, isSale) : part));
    const funds = book.add(
      book.funds,
      newFunds({ ...body, isSale }, { isNote: true, rate: number(body.rate ?? '1') }),
    );
    for (const { account, waitsIn, amount } of parts)
      funds.held.add(waitsIn ?? account, funds.sign * times(amount, funds.rate));
    funds.waiting = parts.filter(({ waitsIn }) => waitsIn);
    funds.codes = [...new Set(body.lines.map(codesOf))];
    funds.unapplied = funds.whole = grossOf(parts);
    funds.roundings = parts.length;
    return;
  }
  const [credit] = body.credits;
  const trade = book.find(book.trades, body.document, false);
  need(!trade.isOpening, 'no opening item');
  const credited = trade.credit(credit);
  const { line, excess, waiting } = credited;
  // A note that takes what the others have left would be issued for another amount before them.
  book.use(`credits of ${trade.name}`, credited.takesRest);
  // A payment of more than the credit leaves open would be refused, so it cannot be entered after it.
  if (excess > 0n) book.use(trade.name, true);
  const more = {
    isNote: true,
    rate: trade.rate,
    unapplied: excess,
    whole: excess,
    waiting,
    credited,
    codes: [codesOf(line)],
  };
  const funds = book.add(book.funds, newFunds(trade, more));
  funds.restoreGoods = creditGoods(book, credited, credit);
}

function undoApplied(book, funds, settlement) {
  book.find(book.trades, settlement.trade.name).undo(settlement);
  funds.applied = funds.applied.filter((own) => own !== settlement);
  funds.unapplied += settlement.paid;
  funds.roundings += 1;
}

const actions = {
  apply: (book, { allocations }, name) => apply(book, book.find(book.funds, name), allocations),
  unapply(book, { document }, name) {
    const funds = book.find(book.funds, name);
    const settlement = funds.applied.find(({ trade }) => trade.name === document);
    need(settlement, 'something applied');
    undoApplied(book, funds, settlement);
  },
  refund(book, body, name) {
    const funds = book.find(book.funds, name);
    draw(funds, number(body.amount));
    book.bank(funds, -funds.sign, number(body.amount), funds.currency, body);
  },
  void(book, _, name) {
    const funds = book.find(book.funds, name);
    for (const settlement of funds.applied) undoApplied(book, funds, settlement);
    if (funds.credited) book.find(book.trades, funds.credited.trade.name).undo(funds.credited);
    funds.restoreGoods?.();
    funds.isVoid = true;
  },
};

export const fundsRules = {
  payments: payment,
  'credit-notes': creditNote,
  ...Object.fromEntries(
    Object.entries(actions).flatMap(([action, rule]) => [
      [`payments ${action}`, rule],
      [`credit-notes ${action}`, rule],
    ]),
  ),
};
