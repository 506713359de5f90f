/** Settling invoices and bills with the funds of a payment or credit note. */
import { laterOf, type IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import { isZero, subtract, type Quantity } from '@counterfoil/money';
import {
  addSettlement,
  awaitingNumber,
  awaitingParty,
  classifyAdvance,
  creditNotes,
  declassifyAdvance,
  isPayment,
  openIndex,
  payments,
  postChange,
  tradesOn,
  type Allocation,
  type CreditNote,
  type Funds,
  type FundsKind,
  type Trade,
} from '@counterfoil/open-items';
import {
  dateFrom,
  documentFor,
  exceeds,
  isPositive,
  least,
  Minor,
  nameOf,
  postingDateOf,
  usualAccount,
  type Dated,
  type UnitOfWork,
} from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import { heldAccountOf, type MoneyPlace } from './bank-accounts';
import { cashAccountOf, statedAtBank, valueOf } from './conversions';
import { bankAmountLeft, recount, postFundsChange } from './post-funds';

export interface AllocationInput {
  document: string;
  /** As much as is open and as the funds allow, unless it is given. */
  amount?: Quantity;
  discount?: Quantity;
}

interface Terms extends Omit<AllocationInput, 'document'> {
  date: IsoDate;
  isDirect?: boolean;
  place?: string;
}

const documentsAtOnce = 50;

/** Applies funds to a document. It changes both records; the caller saves them. */
export function settleWith(
  work: UnitOfWork,
  funds: Funds,
  trade: Trade,
  { date, isDirect, place = '', ...given }: Terms,
): void {
  const { catalog } = work;
  const minor = new Minor(funds.currency);
  if (trade.party !== funds.party)
    refuse(
      'wrong_party',
      `${nameOf(trade)} belongs to ${trade.partyName}, not to ${funds.partyName}`,
      `${place}document`,
    );
  if (trade.bookCurrency !== funds.bookCurrency && trade.currency === funds.currency)
    refuse(
      'wrong_currency',
      `${nameOf(trade)} is in the accounts in ${trade.bookCurrency}, and this is in them in ` +
        `${funds.bookCurrency}; make a payment that names the document`,
      `${place}document`,
    );
  if (trade.currency !== funds.currency)
    refuse(
      'wrong_currency',
      `${nameOf(trade)} is in ${trade.currency}, not in ${funds.currency}`,
      `${place}document`,
    );
  if (date < postingDateOf(trade))
    refuse(
      'date_too_early',
      `${date} is before ${nameOf(trade)} was approved, on ${postingDateOf(trade)}`,
      'date',
    );
  const discount = isZero(given.discount ?? '0')
    ? undefined
    : minor.positive(given.discount ?? '', `${place}discount`);
  const link = { by: funds.id, byNumber: funds.number, allocation: funds.allocations.length, date };
  if (discount !== undefined) {
    const account = usualAccount(catalog, trade.side === 'sale' ? 'discounts' : 'other-income');
    addSettlement(trade, { ...link, type: 'discount', amount: discount, account }, `${place}discount`);
  }
  const amount = minor.positive(
    given.amount ?? least(subtract(trade.open, discount ?? '0'), funds.unapplied),
    `${place}amount`,
  );
  if (exceeds(amount, funds.unapplied))
    refuse('exceeds_funds', `only ${funds.unapplied} ${funds.currency} is left to apply`, `${place}amount`);
  const value = new Minor(funds.bookCurrency).share(funds.unappliedValue, amount, funds.unapplied);
  const direct = isDirect && isPayment(funds) ? funds : undefined;
  const left = direct && bankAmountLeft(direct);
  const atBank = left && {
    ...left,
    quantity: new Minor(left.commodity).share(left.quantity, amount, funds.unapplied),
  };
  const source = direct
    ? { account: direct.account, isForeign: direct.isForeign, atBank }
    : {
        account: funds.creditsAccount,
        creditFor: isPayment(funds) ? undefined : (funds as CreditNote).lines,
      };
  const paid =
    funds.currency === funds.bookCurrency
      ? undefined
      : { value, exchangeAccount: usualAccount(catalog, 'realised-exchange') };
  addSettlement(trade, { type: 'payment', ...link, amount, ...source }, `${place}amount`, paid);
  const allocation: Allocation = {
    document: trade.id,
    number: trade.number,
    date,
    amount,
    value,
    discount,
    isDirect: isDirect || undefined,
    bankAmount: atBank?.quantity,
  };
  classifyAdvance(work, funds, trade, allocation);
  funds.allocations.push(allocation);
  recount(funds);
}

/** Posts in the document's sub-ledger, and saves it. */
export function allocateTo(work: UnitOfWork, funds: Funds, trade: Trade, terms: Terms): void {
  settleWith(work, funds, trade, terms);
  const payment = terms.isDirect ? funds.id : undefined;
  const entries = postChange(work, trade, {
    action: 'pay',
    date: terms.date,
    title: payment ? 'Payment of' : 'Credit applied to',
    by: funds,
    payment,
  });
  if (payment !== undefined && isPayment(funds)) funds.entries.push(...entries);
}

/** To the documents named, or else to the party's by their due dates. */
export function allocateAll(
  work: UnitOfWork,
  funds: Funds,
  given: AllocationInput[] | undefined,
  terms: Terms,
): void {
  const kind = tradesOn(funds.side);
  if (given !== undefined) {
    work.needRecords(
      kind,
      given.map(({ document }) => document),
    );
    for (const [index, { document, amount, discount }] of given.entries()) {
      const place = `allocations[${index}].`;
      allocateTo(work, funds, documentFor(work, kind, document, 'pay', `${place}document`), {
        date: terms.date,
        isDirect: terms.isDirect,
        amount,
        discount,
        place,
      });
    }
    return;
  }
  const ids = [...work.index<string>(openIndex(funds.side, funds.party))]
    .sort(([, a], [, b]) => compareText(a, b))
    .map(([id]) => id);
  for (const [index, id] of ids.entries()) {
    if (isZero(funds.unapplied)) return;
    if (index % documentsAtOnce === 0) work.needRecords(kind, ids.slice(index, index + documentsAtOnce));
    const trade = work.copyOf(kind, id);
    if (fits(funds, trade) && postingDateOf(trade) <= terms.date) allocateTo(work, funds, trade, terms);
  }
}

export const fits = (funds: Funds, trade: Trade): boolean =>
  funds.party === trade.party &&
  funds.currency === trade.currency &&
  funds.bookCurrency === trade.bookCurrency;

/** Gives a document that has just been approved the funds that came before it. */
export function applyAwaiting(work: UnitOfWork, approved: Trade): void {
  const { side, party, number = '', reference } = approved;
  const names = side === 'purchase' && reference !== undefined ? [number, reference] : [number];
  const indexes = [...new Set(names)]
    .map((name) => awaitingNumber(side, name))
    .concat(awaitingParty(side, party));
  work.presumeEmpty(...indexes);
  for (const [id, kindName] of new Map(indexes.flatMap((index) => [...work.index<string>(index)]))) {
    const funds = work.copyOf<Funds>(kindName === payments.name ? payments : creditNotes, id);
    const awaited = funds.awaits?.find((own) => own.number === undefined || names.includes(own.number));
    if (awaited === undefined || !fits(funds, approved)) continue;
    const discount =
      awaited.discount && exceeds(approved.open, awaited.discount) ? awaited.discount : undefined;
    const amount = least(
      least(awaited.amount ?? funds.unapplied, funds.unapplied),
      subtract(approved.open, discount ?? '0'),
    );
    if (!isPositive(amount)) continue;
    const date = laterOf(postingDateOf(approved), postingDateOf(funds));
    settleWith(work, funds, approved, { date, amount, discount });
    if (awaited.number !== undefined) awaited.amount = '0';
    postFundsChange(work, funds, { action: 'apply', date, title: 'Credit from' });
    postChange(work, approved, { action: 'pay', date, title: 'Credit applied to', by: funds });
  }
}

export function applyFunds(
  work: UnitOfWork,
  kind: FundsKind,
  name: string,
  input: Dated & { allocations?: AllocationInput[] },
): void {
  const funds = documentFor(work, kind, name, 'apply');
  const date = dateFrom(work, input.date, postingDateOf(funds), `the ${kind.name}`);
  const before = funds.allocations.length;
  if (isZero(funds.unapplied)) refuse('exceeds_funds', `nothing of ${nameOf(funds)} is left to apply`);
  allocateAll(work, funds, input.allocations, { date });
  if (funds.allocations.length === before)
    refuse('nothing_open', `${funds.partyName} has nothing open in ${funds.currency} on ${date}`);
  postFundsChange(work, funds, { action: 'apply', date, title: 'Credit from' });
}

/** Reverses the active allocations to one document, or to all. */
export function undoAllocations(
  work: UnitOfWork,
  funds: Funds,
  input: Dated & { reason?: string },
  document?: string,
): IsoDate {
  const kind = tradesOn(funds.side);
  const undone = funds.allocations.filter(
    (own) => own.undoneOn === undefined && (document ?? own.document) === own.document,
  );
  const date = dateFrom(
    work,
    input.date,
    undone.reduce((last, own) => laterOf(last, own.date), postingDateOf(funds)),
    'what it undoes',
  );
  work.needRecords(
    kind,
    undone.map((own) => own.document),
  );
  for (const allocation of undone) {
    const trade = work.copyOf(kind, allocation.document);
    const index = funds.allocations.indexOf(allocation);
    trade.settlements = trade.settlements.filter((own) => own.by !== funds.id || own.allocation !== index);
    allocation.undoneOn = date;
    declassifyAdvance(work, funds, allocation);
    const payment = allocation.isDirect && funds.id;
    const entries = postChange(work, trade, {
      action: 'reverse-payment',
      date,
      title: 'Reversed payment of',
      by: funds,
      payment,
      reason: input.reason,
    });
    if (payment !== undefined && isPayment(funds)) funds.entries.push(...entries);
  }
  return date;
}

/** The money stays received, and becomes the party's credit. */
export function unapplyFunds(
  work: UnitOfWork,
  kind: FundsKind,
  name: string,
  input: Dated & { document: string; reason?: string },
): void {
  const funds = documentFor(work, kind, name, 'unapply');
  const { id } = work.copyOf(tradesOn(funds.side), input.document, 'document');
  if (!funds.allocations.some((own) => own.document === id && own.undoneOn === undefined))
    refuse('unknown_record', `nothing of ${nameOf(funds)} is applied to ${input.document}`, 'document');
  const date = undoAllocations(work, funds, input, id);
  postFundsChange(work, funds, {
    action: 'unapply',
    date,
    title: 'Credit from',
    payment: isPayment(funds) ? funds.id : undefined,
    reason: input.reason,
  });
}

export function refundFunds(
  work: UnitOfWork,
  kind: FundsKind,
  name: string,
  input: Dated & MoneyPlace & { amount?: Quantity; bankAmount?: Quantity; rate?: Quantity },
): void {
  const funds = documentFor(work, kind, name, 'refund');
  const date = dateFrom(work, input.date, postingDateOf(funds), `the ${kind.name}`);
  const amount = new Minor(funds.currency).positive(input.amount ?? funds.unapplied, 'amount');
  if (exceeds(amount, funds.unapplied))
    refuse('exceeds_funds', `only ${funds.unapplied} ${funds.currency} is left to refund`, 'amount');
  const minor = new Minor(funds.bookCurrency);
  const { currency, bookCurrency } = funds;
  const place = heldAccountOf(work, input, bookCurrency, isPayment(funds) ? funds.account : undefined);
  const cash = cashAccountOf(place, { currency, bookCurrency, amount }, input.bankAmount);
  const paid = valueOf(work, [{ quantity: amount, commodity: currency }, ...statedAtBank(cash)], {
    bookCurrency,
    date,
    rate: input.rate,
  });
  funds.refunds.push({
    date,
    amount,
    ...cash,
    value: minor.share(funds.unappliedValue, amount, funds.unapplied),
    paidValue: paid.value,
    exchangeAccount: usualAccount(work.catalog, 'realised-exchange'),
  });
  postFundsChange(work, funds, { action: 'refund', date, title: 'Refund of' });
}
