/**
 * What a party owed, or was owed, when the book began. The opening balances put the money in the control account.
 * An opening item says whose it is: it is an invoice, bill or credit note whose one line is on that same account,
 * so it posts nothing, and is then paid, credited and aged like any other.
 */
import type { IsoDate } from '@counterfoil/calendar';
import {
  accountNamed,
  openingEntry,
  openingPrices,
  refuse,
  within,
  type OpeningBalances,
} from '@counterfoil/ledger';
import { absolute, isNegative, isZero, type Quantity } from '@counterfoil/money';
import { creditNotes, postChange, tradesOn, type CreditNote, type Trade } from '@counterfoil/open-items';
import { customers, partiesOn, vendors } from '@counterfoil/parties';
import { postFunds } from '@counterfoil/payments';
import {
  accountOr,
  activeMaster,
  addTo,
  currenciesOf,
  exceeds,
  Minor,
  nextNumber,
  rateOn,
  reach,
  type Annotated,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { draftCreditNote } from './credit-note-commands';
import { keepAsIssued } from './issuing';
import { completeLines, price } from './pricing';
import { draftTrade } from './trade-commands';

export interface OpeningItemTerms {
  party: string;
  /** By default, `purchase` if only a vendor has that id. */
  side?: Side;
  /** What is still open. Below zero, it is the party's credit. */
  amount: Quantity;
  dueDate?: IsoDate;
  reference?: string;
  currency?: string;
  rate?: Quantity;
  account?: string;
}

export interface OpeningItemInput extends OpeningItemTerms, Annotated {
  /** The day from which the account holds it. That may be locked, since nothing is posted. */
  date: IsoDate;
  unit?: string;
}

const sideOf = (work: UnitOfWork, { side, party }: OpeningItemTerms): Side =>
  side ?? (work.get(vendors, party) && !work.get(customers, party) ? 'purchase' : 'sale');

export function addOpeningItem(work: UnitOfWork, input: OpeningItemInput): Trade | CreditNote {
  const { catalog } = work;
  const { date, dueDate, unit, amount, account: named, ...details } = input;
  const side = sideOf(work, input);
  if (isZero(amount)) refuse('invalid_amount', 'it cannot be zero', 'amount');
  if (catalog.settings?.strict && date > work.today)
    refuse('future_date', `a strict book takes nothing dated after today, ${work.today}`, 'date');
  const account = accountOr(catalog, named, 'account', side === 'sale' ? 'receivables' : 'payables');
  const isCredit = isNegative(amount);
  if (isCredit && dueDate !== undefined) refuse('invalid_request', 'a credit is never due', 'dueDate');
  const item = isCredit
    ? { ...draftCreditNote(work, side, { ...details, date }), creditsAccount: account }
    : draftTrade(work, side, { ...details, date, dueDate: dueDate ?? date, method: 'accrual' });
  const open = new Minor(item.currency).given(absolute(amount), 'amount');
  item.isOpening = true;
  item.rate = rateOn(work, item, date, input.rate);
  item.lines = completeLines(
    work,
    side,
    [{ description: 'Opening balance', price: open, unit }],
    undefined,
    account,
  );
  price(work, item, date);
  keepAsIssued(work, item, activeMaster(work, partiesOn(side), item.party, 'party'));
  item.number = nextNumber(work, isCredit ? creditNotes : tradesOn(side), item, 'opening-item');
  reach(item, 'approved', date);
  if ('settlements' in item) {
    item.accounts.control = account;
    postChange(work, item, { action: 'approve', date, title: 'Opening item' });
  } else {
    item.unapplied = item.amount = item.gross;
    item.unappliedValue = item.value = new Minor(item.bookCurrency).times(item.gross, item.rate);
    postFunds(work, item);
  }
  return item;
}

/** Opening balances with their open items. A control account that is given no balance gets that of its items. */
export function openWithItems(work: UnitOfWork, opening: OpeningBalances, terms: OpeningItemTerms[]): void {
  const { catalog } = work;
  const { date, unit } = opening;
  const { currency, bookCurrency } = currenciesOf(work, opening.currency);
  if (currency !== bookCurrency)
    refuse('wrong_currency', `balances with open items are in the book's ${bookCurrency}`, 'currency');
  work.needRecords(
    customers,
    terms.map(({ party }) => party),
  );
  work.needRecords(
    vendors,
    terms.map(({ party }) => party),
  );
  const totals = new Map<string, Quantity>();
  for (const [index, own] of terms.entries())
    within('openItems', index, () => {
      const role = sideOf(work, own) === 'sale' ? 'receivables' : 'payables';
      const rate = rateOn(work, { currency: own.currency ?? currency, bookCurrency }, date, own.rate);
      addTo(
        totals,
        accountOr(catalog, own.account, 'account', role),
        new Minor(bookCurrency).times(own.amount, rate),
      );
    });
  const balances = { ...opening.balances };
  for (const [account, total] of totals) {
    const name = Object.keys(balances).find((own) => accountNamed(own, catalog) === account) ?? account;
    const balance = (balances[name] ??= total);
    if (exceeds(total, balance))
      refuse(
        'totals_mismatch',
        `they come to ${total}, and ${account} opens with only ${balance}`,
        'openItems',
      );
  }
  work.openDate(date);
  work.post(openingEntry({ ...opening, balances }, catalog));
  for (const event of openingPrices(opening)) work.record(event);
  for (const [index, own] of terms.entries())
    within('openItems', index, () => addOpeningItem(work, { currency, ...own, date, unit }));
}
