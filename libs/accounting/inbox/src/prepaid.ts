/**
 * A document may say that part of it is already paid. That is taken from the party's credit. What the book has not
 * seen is settled by a stand-in payment from an account of its own, which the real payment clears when it comes.
 */
import { refuse } from '@counterfoil/ledger';
import { add, isZero, subtract, type Quantity } from '@counterfoil/money';
import {
  creditNotes,
  matchedIndex,
  payments,
  postChange,
  standInIndex,
  tradesOn,
  unappliedIndex,
  type CreditNote,
  type Funds,
  type Payment,
  type Trade,
} from '@counterfoil/open-items';
import {
  allocateTo,
  draftPayment,
  fits,
  postFunds,
  postFundsChange,
  recount,
  settleWith,
} from '@counterfoil/payments';
import {
  equals,
  exceeds,
  isPositive,
  least,
  Minor,
  nameOf,
  postingDateOf,
  sum,
  usualAccount,
  type UnitOfWork,
} from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import { cancelAgainst } from './advances';
import { prepaidAccountOf } from './extra-lines';

const beyond = (amount: Quantity, limit: Quantity): Quantity =>
  exceeds(amount, limit) ? subtract(amount, limit) : '0';

/** Applies funds to a document that is already in effect, and saves both. */
export function applyCredit(
  work: UnitOfWork,
  funds: Funds,
  trade: Trade,
  terms: { date: string; amount: Quantity },
): void {
  settleWith(work, funds, trade, terms);
  postFundsChange(work, funds, { action: 'apply', date: terms.date, title: 'Credit from' });
  postChange(work, trade, { action: 'pay', date: terms.date, title: 'Credit applied to', by: funds });
}

/** Settles `prepaid` of an invoice or bill that has just taken effect. What exceeds its total is the party's credit. */
export function settlePrepaid(work: UnitOfWork, trade: Trade, prepaid: Quantity): void {
  if (!isPositive(prepaid)) return;
  const { side, party, currency, rate, source } = trade;
  const date = trade.date > postingDateOf(trade) ? trade.date : postingDateOf(trade);
  const fundsOf = (id: string, kind: string): Funds =>
    work.copyOf<Funds>(kind === payments.name ? payments : creditNotes, id);
  const applied = trade.settlements.filter((own) => own.type === 'payment' && own.date <= date);
  let due = least(beyond(prepaid, sum(applied.map(({ amount }) => amount))), trade.open);
  let excess = beyond(prepaid, trade.gross);
  const isForOthers = ({ awaits = [], allocations }: Funds): boolean =>
    awaits.some(({ number }) => number !== undefined) &&
    !allocations.some(({ document }) => document === trade.id);
  const credits = Array.from(work.index<string>(unappliedIndex(side, party)), ([id, kind]) =>
    fundsOf(id, kind),
  )
    .filter((funds) => fits(funds, trade) && postingDateOf(funds) <= date && !isForOthers(funds))
    .sort((a, b) => compareText(a.date, b.date));
  for (const funds of credits) {
    const amount = least(due, funds.unapplied);
    if (isPositive(amount)) applyCredit(work, funds, trade, { date, amount });
    due = subtract(due, amount);
    excess = beyond(excess, funds.unapplied);
  }
  if (isZero(add(due, excess))) return;
  const account = prepaidAccountOf(work.catalog);
  const payment = draftPayment(
    work,
    side,
    { party, currency, rate, date, source, account, amount: add(due, excess) },
    trade,
  );
  Object.assign(payment, { number: `${nameOf(trade)} prepaid`, standsInFor: trade.id });
  if (isPositive(due)) allocateTo(work, payment, trade, { date, amount: due, isDirect: true });
  postFunds(work, payment);
}

const unmatchedOf = (work: UnitOfWork, standIn: Payment): Quantity =>
  subtract(standIn.amount, sum(work.index<Quantity>(matchedIndex(standIn.id)).values()));

function standInsFor(work: UnitOfWork, { side, party, currency, bookCurrency }: Funds | Trade): Payment[] {
  return work
    .listed(payments, standInIndex(side, party))
    .filter((standIn) => standIn.currency === currency && standIn.bookCurrency === bookCurrency);
}

/** Moves part of a new payment or credit note to the account in which prepaid amounts wait. The caller posts it. */
function payOut(work: UnitOfWork, funds: Funds, amount: Quantity, standIn?: Payment): void {
  const minor = new Minor(funds.bookCurrency);
  const value = minor.share(funds.unappliedValue, amount, funds.unapplied);
  const valueLeft = ({ value: whole, amount: all }: Payment, left: Quantity): Quantity =>
    minor.share(whole, left, all);
  const left = standIn && unmatchedOf(work, standIn);
  funds.refunds.push({
    date: postingDateOf(funds),
    amount: new Minor(funds.currency).shown(amount),
    value,
    paidValue:
      standIn && left
        ? subtract(valueLeft(standIn, left), valueLeft(standIn, subtract(left, amount)))
        : value,
    account: standIn?.account ?? prepaidAccountOf(work.catalog),
    exchangeAccount: usualAccount(work.catalog, 'realised-exchange'),
    matches: standIn?.id,
  });
  recount(funds);
}

/**
 * Of an amount that a payment gives a document, takes what is the prepayment that the document had stated. Returns
 * how much that is.
 */
export function matchPrepaid(work: UnitOfWork, payment: Payment, trade: Trade, offered: Quantity): Quantity {
  const standIn =
    trade.prepaid && standInsFor(work, payment).find(({ standsInFor }) => standsInFor === trade.id);
  if (!standIn) return '0';
  const [waiting, amount] = [unmatchedOf(work, standIn), least(offered, payment.unapplied)];
  const [isWhatWaits, isWhatIsOpen] = [equals(amount, waiting), equals(amount, trade.open)];
  const isPrepayment = isWhatWaits === isWhatIsOpen ? payment.date <= trade.date : isWhatWaits;
  const matched = least(waiting, isPrepayment ? amount : beyond(amount, trade.open));
  if (isPositive(matched)) payOut(work, payment, matched, standIn);
  return matched;
}

/** For a payment that names no document. `allocate` gives it to the party's open documents. */
export function matchAnyPrepaid(work: UnitOfWork, payment: Payment, allocate: () => void): void {
  const standIns = standInsFor(work, payment);
  const match = (isIt: (isEarly: boolean, isExact: boolean) => boolean): void => {
    for (const standIn of standIns.filter(
      ({ id }) => !payment.refunds.some(({ matches }) => matches === id),
    )) {
      const waiting = unmatchedOf(work, standIn);
      const amount = least(waiting, payment.unapplied);
      if (isPositive(amount) && isIt(payment.date <= standIn.date, equals(waiting, payment.unapplied)))
        payOut(work, payment, amount, standIn);
    }
  };
  match((isEarly, isExact) => isEarly && isExact);
  allocate();
  match((isEarly, isExact) => isEarly || isExact);
}

/** An advance invoice may come after the final invoice that names it, whose prepaid amount has waited for it. */
export function matchLateAdvance(work: UnitOfWork, advance: Trade): void {
  const standIn = standInsFor(work, advance).find(
    (own) =>
      work.get(tradesOn(advance.side), own.standsInFor ?? '')?.preceding?.includes(advance.number ?? '') &&
      !exceeds(advance.gross, unmatchedOf(work, own)),
  );
  if (standIn === undefined) return;
  advance.matches = { payment: standIn.id, amount: advance.gross };
  cancelAgainst(work, advance, standIn.account);
  (advance.warnings ??= []).push('Its final invoice came first, so its tax is in the period of that invoice');
}

/** What a credit note says is prepaid has already been paid back. */
export function refundPrepaid(work: UnitOfWork, note: CreditNote, prepaid: Quantity): void {
  if (exceeds(prepaid, note.unapplied))
    refuse('totals_mismatch', `it is more than the credit, ${note.unapplied}`, 'prepaid');
  if (isPositive(prepaid)) payOut(work, note, prepaid);
}
