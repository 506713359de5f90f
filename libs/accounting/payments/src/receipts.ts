/** A receipt records money that moved with no invoice or bill. It posts at once, under either method. */
import { refuse, reversedTax, type EntryTax } from '@counterfoil/ledger';
import { allocate, type Amount, type Quantity } from '@counterfoil/money';
import type { CashAccount } from '@counterfoil/open-items';
import { partiesOn } from '@counterfoil/parties';
import {
  activeMaster,
  at,
  checkUnit,
  currenciesOf,
  datedSort,
  dateFrom,
  documentFor,
  equals,
  Holdings,
  Minor,
  mirrorOf,
  namedAccount,
  nameOf,
  newDocument,
  nextNumber,
  postDifference,
  reach,
  usualAccount,
  type Annotated,
  type Dated,
  type Document,
  type DocumentKind,
  type Holding,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { heldAccountOf, usualCurrencyAt, type MoneyPlace } from './bank-accounts';
import { cashAccountOf, statedAtBank, valueOf } from './conversions';
import { receiptTax } from './receipt-tax';

export const receiptTypes = [
  'sale',
  'customer-refund',
  'expense',
  'expense-refund',
  'transfer',
  'debt-payment',
] as const;
export type ReceiptType = (typeof receiptTypes)[number];

/** A transfer goes from its bank account to the other. */
export const receiptRules: Record<
  ReceiptType,
  { side?: Side; isIn: boolean; usual?: Parameters<typeof usualAccount>[1] }
> = {
  sale: { side: 'sale', isIn: true, usual: 'operating-income' },
  'customer-refund': { side: 'sale', isIn: false, usual: 'sales-returns' },
  expense: { side: 'purchase', isIn: false, usual: 'operating-expense' },
  'expense-refund': { side: 'purchase', isIn: true, usual: 'operating-expense' },
  transfer: { isIn: false },
  'debt-payment': { side: 'purchase', isIn: false },
};

export interface ReceiptPart {
  account: string;
  amount: Quantity;
  note?: string;
  /** The amount includes its tax. */
  taxCode?: string;
}

export interface ReceiptInput extends Annotated, Dated, MoneyPlace {
  type: ReceiptType;
  amount: Quantity;
  /** What moved in the account, in its own currency, if that is not the receipt's. */
  bankAmount?: Quantity;
  otherAccount?: string;
  /** Of a transfer, what arrived in the other account, in that one's currency. */
  otherAmount?: Quantity;
  /** Instead of one other account. They add up to the amount. */
  split?: ReceiptPart[];
  /** For every part that names none. */
  taxCode?: string;
  /** The tax in the amount, as the receipt's issuer states it. */
  tax?: Quantity;
  party?: string;
  unit?: string;
  currency?: string;
  rate?: Quantity;
  description?: string;
  statementLine?: string;
}

export interface Receipt
  extends
    Document,
    Pick<ReceiptInput, 'type' | 'amount' | 'party' | 'unit' | 'description' | 'statementLine'> {
  account: string;
  bankAmount?: Quantity;
  bankCurrency?: string;
  otherAmount?: Quantity;
  otherCurrency?: string;
  split: ReceiptPart[];
  partyName?: string;
  currency: string;
  bookCurrency: string;
  rate: Quantity;
  /** In the book's currency. */
  taxes?: EntryTax[];
  held: Holding[];
  entries: string[];
}

export const receipts: DocumentKind<Receipt, 'receipt'> = {
  name: 'receipt',
  path: 'receipts',
  actions: { void: ['posted'] },
  columns: ({ id, date, state, party, type, partyName, description }) => ({
    sort: datedSort(date, id),
    date,
    state,
    party,
    parent: type,
    text: [partyName, description],
  }),
};

export function recordReceipt(work: UnitOfWork, input: ReceiptInput): Receipt {
  const { catalog } = work;
  const { type, unit, description, statementLine } = input;
  const { side, isIn } = receiptRules[type];
  const date = work.openDate(input.date);
  const currencies = currenciesOf(work, input.currency ?? usualCurrencyAt(work, input));
  const [minor, inBook] = [new Minor(currencies.currency), new Minor(currencies.bookCurrency)];
  const amount = minor.positive(input.amount, 'amount');
  if ((side === undefined) !== (input.party === undefined))
    refuse(
      'wrong_party',
      side ? `a receipt of this type needs a ${partiesOn(side).name}` : 'a transfer has none',
      'party',
    );
  const party = side && activeMaster(work, partiesOn(side), input.party ?? '', 'party');
  checkUnit(catalog, unit, 'unit');
  const cash = cashAccountOf(
    heldAccountOf(work, input, inBook.currency),
    { ...currencies, amount },
    input.bankAmount,
  );
  const { account, bankAmount, bankCurrency } = cash;
  const split = splitOf(work, input, amount, minor).map((part) => ({
    ...part,
    taxCode: part.taxCode ?? input.taxCode,
  }));
  if (split.some((part) => part.account === account))
    refuse('invalid_request', `the money is already in ${account}`, 'otherAccount');
  if (input.otherAmount !== undefined && (type !== 'transfer' || split.length > 1))
    refuse('invalid_request', 'only a transfer to one account has it', 'otherAmount');
  const arrivals = (type === 'transfer' ? split : []).map((part) =>
    cashAccountOf(
      heldAccountOf(work, part, inBook.currency),
      { ...currencies, amount: part.amount },
      input.otherAmount,
      'otherAmount',
    ),
  );
  const { value, rate } = valueOf(
    work,
    [{ quantity: amount, commodity: minor.currency }, ...[cash, ...arrivals].flatMap(statedAtBank)],
    { ...currencies, date, rate: input.rate },
  );
  const foreignAmount = (own: CashAccount | undefined, quantity: Quantity): Amount | undefined =>
    own?.isForeign
      ? { quantity, commodity: minor.currency }
      : own && statedAtBank(own).find(({ commodity }) => commodity !== inBook.currency);
  const receipt: Receipt = {
    ...newDocument(work, receipts, 'posted', date, input),
    type,
    amount,
    account,
    bankAmount,
    bankCurrency,
    otherAmount: arrivals[0]?.bankAmount,
    otherCurrency: arrivals[0]?.bankCurrency,
    split,
    party: party?.id,
    partyName: party?.name,
    unit,
    description,
    statementLine,
    ...currencies,
    rate,
    held: [],
    entries: [],
  };
  receipt.number = nextNumber(work, receipts, receipt);
  const values = allocate(
    value,
    split.map((part) => part.amount),
    inBook.places,
  );
  const targets = new Holdings(isIn ? 'sale' : 'purchase');
  targets.debit({
    unit,
    account,
    value,
    amount: foreignAmount(cash, amount),
  });
  for (const [index, part] of split.entries()) {
    targets.credit({
      unit,
      account: part.account,
      value: at(values, index),
      amount: foreignAmount(arrivals[index], part.amount),
    });
  }
  const { taxes, holdings } = receiptTax(work, receipt, { side, isIn, values, stated: input.tax });
  for (const holding of holdings) targets.debit(isIn ? holding : mirrorOf(holding));
  receipt.taxes = taxes;
  const title = description ?? [`Receipt ${receipt.number}`, party?.name].filter(Boolean).join(', ');
  receipt.entries = postDifference(work, receipt, targets.list(), {
    date,
    description: title,
    document: receipt,
    taxes,
  });
  work.save(receipts, receipt, 'create');
  return receipt;
}

/** On its own day, unless another is given. */
export function voidReceipt(
  work: UnitOfWork,
  name: string,
  { date: given, reason }: Dated & { reason?: string },
): void {
  const receipt = documentFor(work, receipts, name, 'void');
  const date = dateFrom(work, given ?? receipt.date, work.openDate(receipt.date), 'the receipt');
  receipt.entries.push(
    ...postDifference(work, receipt, [], {
      date,
      description: `Void of receipt ${nameOf(receipt)}`,
      document: receipt,
      reason,
      taxes: receipt.taxes?.map(reversedTax),
    }),
  );
  reach(receipt, 'void', date);
  work.save(receipts, receipt, 'void');
}

function splitOf(
  { catalog }: UnitOfWork,
  { type, split, otherAccount }: ReceiptInput,
  amount: Quantity,
  minor: Minor,
): ReceiptPart[] {
  const { usual } = receiptRules[type];
  if (split === undefined) {
    if (otherAccount !== undefined)
      return [{ account: namedAccount(catalog, otherAccount, 'otherAccount'), amount }];
    return usual
      ? [{ account: usualAccount(catalog, usual), amount }]
      : refuse('invalid_request', 'this type needs it, or a split', 'otherAccount');
  }
  if (otherAccount !== undefined) refuse('invalid_request', 'give otherAccount or split, not both', 'split');
  const parts = split.map((part, index) => ({
    account: namedAccount(catalog, part.account, `split[${index}].account`),
    note: part.note,
    taxCode: part.taxCode,
    amount: minor.given(part.amount, `split[${index}].amount`),
  }));
  const total = minor.sum(parts.map((part) => part.amount));
  return equals(total, amount)
    ? parts
    : refuse('totals_mismatch', `the parts add up to ${total}, not ${amount}`, 'split');
}
