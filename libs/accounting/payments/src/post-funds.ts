import { isZero, negate, subtract, type Amount, type Quantity } from '@counterfoil/money';
import {
  holdWaitingReturn,
  holdWaitingTax,
  isPayment,
  kindOfFunds,
  noCarryingAmounts,
  partsOf,
  postCarryingAmounts,
  taxFiguresOf,
  type Allocation,
  type CashAccount,
  type ChangeDetails,
  type CreditNote,
  type Funds,
  type FundsKind,
  type Payment,
} from '@counterfoil/open-items';
import {
  checkActionCount,
  Holdings,
  Minor,
  postingDateOf,
  type Holding,
  type TaxFigures,
  type UnitOfWork,
} from '@counterfoil/records';

export const activeAllocations = ({ allocations }: Funds): Allocation[] =>
  allocations.filter(({ undoneOn }) => undoneOn === undefined);

/** Of an amount that was stated for a foreign account, what has not gone straight to documents. */
export function bankAmountLeft(payment: Payment): Amount | undefined {
  const { bankAmount, bankCurrency = payment.bookCurrency } = payment;
  if (bankAmount === undefined || bankCurrency === payment.bookCurrency) return undefined;
  const used = new Minor(bankCurrency).sum(activeAllocations(payment).map((own) => own.bankAmount));
  return { quantity: subtract(bankAmount, used), commodity: bankCurrency };
}

export function recount(funds: Funds): void {
  const used = [...activeAllocations(funds), ...funds.refunds];
  funds.unapplied = subtract(funds.amount, new Minor(funds.currency).sum(used.map(({ amount }) => amount)));
  funds.unappliedValue = subtract(
    funds.value,
    new Minor(funds.bookCurrency).sum(used.map(({ value }) => value)),
  );
}

/** Posts the change in the unapplied part of a payment or credit note, and saves it. */
export function postFundsChange(
  work: UnitOfWork,
  funds: Funds,
  details: ChangeDetails<FundsKind['name']>,
): void {
  const isVoid = funds.state === 'void';
  recount(funds);
  if (isVoid)
    [funds.unapplied, funds.unappliedValue] = [
      new Minor(funds.currency).zero,
      new Minor(funds.bookCurrency).zero,
    ];
  const own = isVoid ? noCarryingAmounts : ownHoldings(funds);
  const carrying = {
    targets: own.targets,
    taxes: own.taxes,
    open: negate(funds.unapplied),
    openValue: negate(funds.unappliedValue),
    unrecognised: '0',
  };
  const entries = postCarryingAmounts(work, funds, carrying, details);
  if ((details.action === 'apply' || details.action === 'refund') && !isZero(funds.unapplied))
    checkActionCount(
      kindOfFunds(funds),
      funds,
      'apply all that is left at once, or refund it and enter it anew',
    );
  if (isPayment(funds) && details.payment !== undefined) funds.entries.push(...entries);
  work.save(kindOfFunds(funds), funds, details.action);
}

/** Posts a new payment or an approved credit note, on its own date. */
export function postFunds(work: UnitOfWork, funds: Funds): void {
  const details: Omit<ChangeDetails<FundsKind['name']>, 'date'> = isPayment(funds)
    ? { action: 'create', title: 'Payment', payment: funds.id }
    : { action: 'approve', title: 'Credit note' };
  postFundsChange(work, funds, { date: postingDateOf(funds), ...details });
}

function ownHoldings(funds: Funds): { targets: Holding[]; taxes: TaxFigures[] } {
  const targets = new Holdings(funds.side);
  const { unit, activity }: Partial<Payment> = isPayment(funds) ? funds : {};
  const taxes = isPayment(funds) ? holdPayment(funds, targets) : holdCredit(funds as CreditNote, targets);
  for (const refund of funds.refunds) {
    targets.debit({ unit, account: funds.creditsAccount, activity, value: refund.value });
    targets.credit({ unit, ...atBank(funds, refund, refund.bankAmount ?? refund.amount, refund.paidValue) });
    targets.credit({
      unit,
      account: refund.exchangeAccount,
      activity,
      value: subtract(refund.value, refund.paidValue),
    });
  }
  return { targets: targets.list(), taxes };
}

function holdPayment(payment: Payment, targets: Holdings): TaxFigures[] {
  const { unit, activity, fee } = payment;
  let { amount, value } = payment;
  for (const allocation of activeAllocations(payment))
    if (allocation.isDirect)
      [amount, value] = [subtract(amount, allocation.amount), subtract(value, allocation.value)];
  targets
    .debit({ unit, ...atBank(payment, payment, bankAmountLeft(payment)?.quantity ?? amount, value) })
    .credit({ unit, account: payment.creditsAccount, activity, value });
  if (fee !== undefined) {
    // A fee is an expense on sales and purchases alike, so this cancels the mirroring that `Holdings` does
    // for a purchase.
    const turned = (quantity: Quantity): Quantity => (payment.side === 'sale' ? quantity : negate(quantity));
    targets.debit({ unit, account: fee.account, value: turned(fee.value) });
    targets.credit({ unit, ...atBank(payment, payment, turned(fee.amount), turned(fee.value)) });
  }
  return [];
}

/** A credit note that is tied to a document is in that document's carrying amounts instead. */
function holdCredit(note: CreditNote, targets: Holdings): TaxFigures[] {
  const parts = note.document === undefined ? partsOf(note) : [];
  for (const { line, account, value } of parts) targets.move(line.unit, account, note.creditsAccount, value);
  holdWaitingReturn(note, parts, targets);
  return [...taxFiguresOf(parts, ({ value }) => negate(value)), ...holdWaitingTax(note, targets)];
}

function atBank(
  { currency, bookCurrency }: Funds,
  { account, isForeign, bankCurrency }: CashAccount,
  quantity: Quantity,
  value: Quantity,
): Holding {
  const commodity = bankCurrency ?? (isForeign ? currency : bookCurrency);
  return { account, value, amount: commodity === bookCurrency ? undefined : { quantity, commodity } };
}
