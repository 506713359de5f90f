/**
 * At a period's end, open items and bank balances in other currencies are revalued at that day's rates. The
 * entry is reversed the next day.
 */
import { addDays, type IsoDate } from '@counterfoil/calendar';
import { refuse, type RecordKindName } from '@counterfoil/ledger';
import { isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { foreignIndex, type Funds, type Trade } from '@counterfoil/open-items';
import {
  bookCurrencyOf,
  copy,
  datedSort,
  documentFor,
  equals,
  Holdings,
  indexName,
  isLive,
  isPositive,
  keyIndex,
  Minor,
  mirrorOf,
  nameOf,
  newDocument,
  nextNumber,
  postDifference,
  priceOn,
  rateOn,
  reach,
  recordIndex,
  sum,
  upTo,
  usualAccount,
  type Annotated,
  type Document,
  type DocumentKind,
  type HistoryStep,
  type Holding,
  type UnitOfWork,
} from '@counterfoil/records';
import { carriedOn, foreignBankAccounts } from './bank-accounts';

export interface RevaluedItem {
  account: string;
  document?: string;
  currency: string;
  /** Debit positive, as are the rest. */
  amount: Quantity;
  carried: Quantity;
  rate: Quantity;
  difference: Quantity;
}

export interface Revaluation extends Document {
  bookCurrency: string;
  /** The rates that were given, by currency. Any other is the book's price for the day. */
  rates?: Record<string, Quantity>;
  items: RevaluedItem[];
  /** Currencies that were entered behind it, and are not revalued until the book has a price for the day. */
  missingRates?: string[];
  /** The adjustments that are posted for the one day. The field's name is in the log, so it stays. */
  restated: Holding[];
  entries: string[];
}

export interface RevaluationInput extends Annotated {
  date: IsoDate;
  /** By currency. The book's prices give any other. */
  rates?: Record<string, Quantity>;
}

type Exposure = Omit<RevaluedItem, 'rate' | 'difference'>;

const dayIndex = (date: IsoDate): string => keyIndex('revaluation', 'date', date);
/** By id, the date of each revaluation that is not void. */
const liveIndex = indexName('revaluations');

export const revaluations: DocumentKind<Revaluation, 'revaluation'> = {
  name: 'revaluation',
  path: 'revaluations',
  actions: { void: ['posted'] },
  columns: ({ id, date, state }) => ({ sort: datedSort(date, id), date, state }),
  indexEntries: ({ id, date, state }) => [
    [dayIndex(date), id, true],
    [liveIndex, id, isLive({ state }) ? date : null],
  ],
};

export function revalue(work: UnitOfWork, input: RevaluationInput): void {
  const date = work.openDate(input.date);
  const bookCurrency = bookCurrencyOf(work);
  const earlier = work.listed(revaluations, dayIndex(date)).find(isLive);
  if (earlier !== undefined)
    refuse('duplicate_document', `${nameOf(earlier)} has revalued that day; void it first`, 'date');
  const given = new Map(Object.entries(input.rates ?? {}));
  for (const [currency, rate] of given)
    if (!isPositive(rate)) refuse('invalid_rate', 'a rate is above zero', `rates.${currency}`);
  const items = exposuresOn(work, date, bookCurrency).map((item) =>
    revalued(item, rateOn(work, { ...item, bookCurrency }, date, given.get(item.currency)), bookCurrency),
  );
  const revaluation: Revaluation = {
    ...newDocument(work, revaluations, 'posted', date, input),
    bookCurrency,
    rates: input.rates ?? {},
    items,
    restated: adjustmentsFor(work, items).list(),
    entries: [],
  };
  revaluation.number = nextNumber(work, revaluations, revaluation);
  postForOneDay(work, revaluation, revaluation.restated, 'Revaluation');
  work.save(revaluations, revaluation, 'create');
}

/** Works out again the revaluations from a day on that are not locked, and posts what has changed in them. */
export function restateRevaluations(work: UnitOfWork, from: IsoDate): void {
  const lock = work.catalog.locks.at(-1)?.date ?? '';
  const ids = [...work.index<IsoDate>(liveIndex)].flatMap(([id, date]) =>
    date >= from && date > lock ? id : [],
  );
  work.needRecords(revaluations, ids);
  for (const id of ids) {
    const before = work.copyOf(revaluations, id);
    const { date, bookCurrency } = before;
    // Release 0.1.0 did not keep which rates were given, so all that it used stand.
    const given = new Map(
      before.rates
        ? Object.entries(before.rates)
        : before.items.map(({ currency, rate }) => [currency, rate]),
    );
    const missing = new Set<string>();
    const items = exposuresOn(work, date, bookCurrency).flatMap((item) => {
      const rate = given.get(item.currency) ?? priceOn(work, { ...item, bookCurrency }, date);
      if (rate === undefined) missing.add(item.currency);
      return rate === undefined ? [] : revalued(item, rate, bookCurrency);
    });
    const missingRates = missing.size > 0 ? [...missing].sort() : undefined;
    if (JSON.stringify([items, missingRates]) === JSON.stringify([before.items, before.missingRates]))
      continue;
    const change = adjustmentsFor(work, items);
    const revaluation = { ...before, items, missingRates, restated: copy(change.list()) };
    for (const holding of before.restated) change.credit(holding);
    postForOneDay(work, revaluation, change.list(), 'Correction of revaluation');
    work.save(revaluations, revaluation, 'edit');
  }
}

function exposuresOn(work: UnitOfWork, date: IsoDate, bookCurrency: string): Exposure[] {
  return [...openItems(work, date, bookCurrency), ...bankBalances(work, date, bookCurrency)].filter(
    ({ amount }) => !isZero(amount),
  );
}

function revalued(item: Exposure, rate: Quantity, bookCurrency: string): RevaluedItem {
  return {
    ...item,
    rate,
    difference: subtract(new Minor(bookCurrency).times(item.amount, rate), item.carried),
  };
}

function adjustmentsFor({ catalog }: UnitOfWork, items: RevaluedItem[]): Holdings {
  const targets = new Holdings();
  for (const { account, difference } of items)
    targets.move(undefined, account, usualAccount(catalog, 'unrealised-exchange'), difference);
  return targets;
}

export function voidRevaluation(work: UnitOfWork, name: string): void {
  const revaluation = documentFor(work, revaluations, name, 'void');
  reach(revaluation, 'void', work.openDate(revaluation.date));
  postForOneDay(work, revaluation, revaluation.restated.map(mirrorOf), 'Void of revaluation');
  work.save(revaluations, revaluation, 'void');
}

function postForOneDay(work: UnitOfWork, document: Revaluation, holdings: Holding[], title: string): void {
  const { date, bookCurrency } = document;
  const holder = { held: [], bookCurrency };
  const description = `${title} ${nameOf(document)}`;
  document.entries.push(
    ...postDifference(work, holder, holdings, { date, description, document }),
    ...postDifference(work, holder, [], {
      date: addDays(date, 1),
      description: `${description}, reversed`,
      document,
    }),
  );
}

/** Under the cash method, an invoice or bill has nothing in the accounts to revalue. */
function openItems(work: UnitOfWork, date: IsoDate, bookCurrency: string): Exposure[] {
  const listed = [...work.index<{ kind: RecordKindName; closed?: IsoDate }>(foreignIndex)].filter(
    ([, { closed }]) => closed === undefined || closed > date,
  );
  const indexes = listed.map(([id, { kind }]) => recordIndex(kind, id));
  work.need({ indexes });
  return indexes.flatMap((index): Exposure[] => {
    const own = work.index<Trade | Funds>(index).get('');
    if (own?.bookCurrency !== bookCurrency || ('method' in own && own.method === 'cash')) return [];
    const steps = own.history.filter((step) => step.date <= date);
    const debit = (quantity: Quantity): Quantity => (own.side === 'sale' ? quantity : negate(quantity));
    const exposure = {
      account: 'method' in own ? own.accounts.control : own.creditsAccount,
      document: own.id,
      currency: own.currency,
      amount: debit(sum(steps.map(({ open }) => open))),
      carried: debit(sum(steps.map(({ value }) => value))),
    };
    const hasProgress =
      'method' in own &&
      (!equals(own.progress, '1') || own.history.some(({ action }) => action === 'progress'));
    return [hasProgress ? earnedPart(work, exposure, steps) : exposure];
  });
}

/** Only what is earned and unpaid is in the control account. */
function earnedPart(work: UnitOfWork, whole: Exposure, steps: HistoryStep[]): Exposure {
  const entries = steps.flatMap((step) => step.entries);
  work.need({ entries });
  const carried = sum(
    entries
      .flatMap((id) => work.entry(id)?.entry.postings ?? [])
      .map(({ account, amount }) => (account === whole.account ? amount.quantity : undefined)),
  );
  const amount = isZero(carried)
    ? '0'
    : new Minor(whole.currency).share(whole.amount, carried, whole.carried);
  return { ...whole, amount, carried };
}

function bankBalances(work: UnitOfWork, date: IsoDate, bookCurrency: string): Exposure[] {
  const banks = foreignBankAccounts(work, bookCurrency);
  work.need({ timelines: banks.map(({ account }) => account) });
  return banks.map(({ account, currency }) => {
    const { amount, value } = carriedOn(work, { account, currency, bookCurrency }, date);
    // An open book may take money out without a price. What has gone is not revalued.
    const held = sum(work.timelinesOf(account).map((timeline) => timeline.balance(currency, date).quantity));
    const left = upTo(amount, held);
    return {
      account,
      currency,
      amount: left,
      carried: equals(left, amount) ? value : new Minor(bookCurrency).share(value, left, amount),
    };
  });
}
