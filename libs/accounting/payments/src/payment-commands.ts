import { type Activity, refuse } from '@counterfoil/ledger';
import { isZero, subtract, type Quantity } from '@counterfoil/money';
import {
  bills,
  creditNotes,
  invoices,
  payments,
  tradesOn,
  type Funds,
  type Payment,
  type Trade,
} from '@counterfoil/open-items';
import { partiesOn } from '@counterfoil/parties';
import {
  checkUnit,
  currenciesOf,
  dateFrom,
  documentFor,
  feeAccount,
  kindNameOf,
  lastDateOf,
  Minor,
  namedAccount,
  nameOf,
  newDocument,
  nextNumber,
  postingDateOf,
  reach,
  recordIndex,
  usualAccount,
  type Annotated,
  type Dated,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { allocateAll, unapplyFunds, undoAllocations, type AllocationInput } from './allocations';
import { heldAccountOf, usualCurrencyAt, type MoneyPlace } from './bank-accounts';
import { amountSettledBy, cashAccountOf, statedAtBank, valueOf, type Settled } from './conversions';
import { postFunds, postFundsChange, activeAllocations } from './post-funds';

export interface PaymentDetails extends Annotated, Dated, MoneyPlace {
  /** What moved in the account, in its own currency and before any fee, if that is not the payment's. */
  bankAmount?: Quantity;
  rate?: Quantity;
  fee?: Quantity;
  feeAccount?: string;
  reference?: string;
  unit?: string;
}

export interface PaymentInput extends PaymentDetails {
  /** `sale` is money from a customer. Side, party and currency default to those of the first document named. */
  side?: Side;
  party?: string;
  currency?: string;
  amount: Quantity;
  /** Left out, the oldest due are paid first. An empty list keeps it all as a credit. */
  allocations?: AllocationInput[];
  /** The cash-flow activity of what is not applied at once, such as an advance for equipment. */
  activity?: Activity;
}

export const creditsAccountOf = ({ catalog }: UnitOfWork, side: Side): string =>
  usualAccount(catalog, side === 'sale' ? 'customer-credits' : 'vendor-advances');

/** A new payment, not yet applied to any document or saved. */
export function draftPayment(
  work: UnitOfWork,
  side: Side,
  input: PaymentInput & { rateCurrency?: string; warning?: string },
  first?: Trade,
): Payment {
  const { catalog } = work;
  const { unit, reference } = input;
  const date = work.openDate(input.date);
  const named =
    input.party ??
    first?.party ??
    refuse('invalid_request', 'it is required, unless a document is named', 'party');
  const party = work.named(partiesOn(side), named, 'party');
  const currencies =
    first !== undefined && (input.currency ?? first.currency) === first.currency
      ? { currency: first.currency, bookCurrency: first.bookCurrency }
      : currenciesOf(work, input.currency ?? usualCurrencyAt(work, input));
  const [minor, inBook] = [new Minor(currencies.currency), new Minor(currencies.bookCurrency)];
  const amount = minor.positive(input.amount, 'amount');
  const place = heldAccountOf(work, input, inBook.currency, first?.accounts.cash);
  const cash = cashAccountOf(place, { amount, ...currencies }, input.bankAmount);
  const { value, rate } = valueOf(
    work,
    [{ quantity: amount, commodity: minor.currency }, ...statedAtBank(cash)],
    Object.assign({}, input, currencies, { date }),
  );
  const fee = isZero(input.fee ?? '0')
    ? undefined
    : new Minor(cash.bankCurrency ?? minor.currency).positive(input.fee ?? '', 'fee');
  checkUnit(catalog, unit, 'unit');
  return Object.assign(newDocument(work, payments, 'posted', date, input), {
    side,
    party: party.id,
    partyName: party.name,
    ...currencies,
    rate,
    amount,
    value,
    unit,
    activity: input.activity,
    reference,
    warnings: input.warning === undefined ? undefined : [input.warning],
    ...cash,
    fee:
      fee === undefined
        ? undefined
        : {
            amount: fee,
            value:
              cash.bankAmount === undefined
                ? inBook.times(fee, rate)
                : inBook.share(value, fee, cash.bankAmount),
            account:
              input.feeAccount === undefined
                ? feeAccount(catalog)
                : namedAccount(catalog, input.feeAccount, 'feeAccount'),
          },
    unapplied: amount,
    unappliedValue: value,
    creditsAccount: creditsAccountOf(work, side),
    allocations: [],
    refunds: [],
    held: [],
    history: [],
    entries: [],
  });
}

export function recordPayment(work: UnitOfWork, input: PaymentInput): Payment {
  const name = input.allocations?.[0]?.document;
  if (name !== undefined && input.side === undefined && kindNameOf(name) !== bills.name)
    work.presumeEmpty(recordIndex(bills.name, name));
  const side = input.side ?? (name !== undefined && work.get(bills, name) ? 'purchase' : 'sale');
  const first =
    name === undefined
      ? undefined
      : work.named(side === 'sale' ? invoices : bills, name, 'allocations[0].document');
  const payment = draftPayment(work, side, first ? inCurrencyOf(work, first, input) : input, first);
  payment.number = nextNumber(work, payments, payment);
  allocateAll(work, payment, input.allocations, { date: payment.date, isDirect: true });
  postFunds(work, payment);
  return payment;
}

/** A payment that is stated in its account's currency is kept in that of its documents, with both amounts. */
function inCurrencyOf(
  work: UnitOfWork,
  first: Trade,
  input: PaymentInput,
): PaymentInput & { rateCurrency?: string; warning?: string } {
  const { currency = first.currency, allocations = [] } = input;
  if (currency === first.currency || work.catalog.settings?.currency !== first.bookCurrency) return input;
  const place = heldAccountOf(work, input, first.bookCurrency, first.accounts.cash);
  if (place.held !== currency || input.bankAmount !== undefined)
    refuse(
      'wrong_currency',
      `${nameOf(first)} is in ${first.currency}, and ${place.account} holds ${place.held}; give the amount in ${first.currency}, and bankAmount in ${place.held}`,
      'currency',
    );
  const kind = tradesOn(first.side);
  work.needRecords(
    kind,
    allocations.map(({ document }) => document),
  );
  const documents = allocations.map(({ document, amount, discount }, index): Settled => {
    const field = `allocations[${index}].`;
    const trade = documentFor(work, kind, document, 'pay', `${field}document`);
    if (trade.currency !== first.currency)
      refuse(
        'wrong_currency',
        `${nameOf(trade)} is in ${trade.currency}, and one payment settles one currency`,
        `${field}document`,
      );
    return {
      trade,
      discount,
      amount: amount && new Minor(trade.currency).positive(amount, `${field}amount`),
    };
  });
  const bankAmount = new Minor(currency).positive(input.amount, 'amount');
  const terms = { date: work.openDate(input.date), rate: input.rate };
  const { amount, rate, warning } = amountSettledBy(
    work,
    bankAmount,
    place,
    documents as [Settled, ...Settled[]],
    terms,
  );
  return { ...input, currency: first.currency, amount, bankAmount, rate, rateCurrency: currency, warning };
}

/** A payment of one document. Without an amount, of all that is open. */
export function payTrade(
  work: UnitOfWork,
  side: Side,
  name: string,
  {
    amount,
    discount,
    ...details
  }: PaymentDetails & Omit<AllocationInput, 'document'> & { currency?: string },
): void {
  const trade = documentFor(work, tradesOn(side), name, 'pay');
  const date = dateFrom(work, details.date, postingDateOf(trade), 'its approval');
  const isConverted = (details.currency ?? trade.currency) !== trade.currency;
  if (isConverted && amount === undefined)
    refuse('invalid_request', `it is required in another currency than ${trade.currency}`, 'amount');
  const paid = amount ?? subtract(trade.open, discount ?? '0');
  recordPayment(work, {
    ...details,
    side,
    date,
    amount: paid,
    allocations: [{ document: trade.id, amount: isConverted ? undefined : paid, discount }],
  });
}

/** Mirrors all that it posted, its refunds included. */
export function voidPayment(work: UnitOfWork, name: string, input: Dated & { reason?: string }): void {
  const payment = documentFor(work, payments, name, 'void');
  const date = dateFrom(work, input.date, lastDateOf(payment), 'its last change');
  undoAllocations(work, payment, { ...input, date });
  reach(payment, 'void', date);
  postFundsChange(work, payment, {
    action: 'void',
    date,
    title: 'Void of payment',
    payment: payment.id,
    reason: input.reason,
  });
}

/**
 * Voids a payment that paid only this document. From any other payment or credit note, the document's share
 * becomes a credit again.
 */
export function reversePayment(
  work: UnitOfWork,
  side: Side,
  name: string,
  input: Dated & { payment?: string; reason?: string },
): void {
  const trade = documentFor(work, tradesOn(side), name, 'reverse-payment');
  const { by = '' } =
    trade.settlements.findLast(
      (own) =>
        own.type === 'payment' &&
        (input.payment === undefined || [own.by, own.byNumber].includes(input.payment)),
    ) ?? refuse('unknown_record', `no such payment stands against ${nameOf(trade)}`, 'payment');
  const payment = work.get(payments, by);
  const isAlone = (funds: Funds): boolean =>
    isZero(funds.unapplied) &&
    funds.refunds.length === 0 &&
    activeAllocations(funds).every((own) => own.document === trade.id && own.isDirect);
  if (payment !== undefined && isAlone(payment)) voidPayment(work, by, input);
  else unapplyFunds(work, payment ? payments : creditNotes, by, { ...input, document: trade.id });
}
