/**
 * At a period's end, open items and bank balances in other currencies are revalued at that day's rates. The
 * entry is reversed the next day.
 */
import { addDays, type IsoDate } from '@counterfoil/calendar';
import { refuse, unitHoldings, type RecordKindName } from '@counterfoil/ledger';
import { isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { foreignIndex, type Funds, type Trade } from '@counterfoil/open-items';
import {
  bookCurrencyOf,
  datedSort,
  documentFor,
  equals,
  Holdings,
  isLive,
  keyIndex,
  Minor,
  mirrorOf,
  nameOf,
  newDocument,
  nextNumber,
  postDifference,
  rateOn,
  reach,
  recordIndex,
  sum,
  usualAccount,
  type Annotated,
  type Document,
  type DocumentKind,
  type Holding,
  type UnitOfWork,
} from '@counterfoil/records';
import { allBankAccounts, bankAccounts } from './bank-accounts';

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
  items: RevaluedItem[];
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

export const revaluations: DocumentKind<Revaluation, 'revaluation'> = {
  name: 'revaluation',
  path: 'revaluations',
  actions: { void: ['posted'] },
  columns: ({ id, date, state }) => ({ sort: datedSort(date, id), date, state }),
  indexEntries: ({ id, date }) => [[dayIndex(date), id, true]],
};

export function revalue(work: UnitOfWork, input: RevaluationInput): void {
  const date = work.openDate(input.date);
  const bookCurrency = bookCurrencyOf(work);
  const minor = new Minor(bookCurrency);
  const earlier = work.listed(revaluations, dayIndex(date)).find(isLive);
  if (earlier !== undefined)
    refuse('duplicate_document', `${nameOf(earlier)} has revalued that day; void it first`, 'date');
  const given = new Map(Object.entries(input.rates ?? {}));
  const items = [...openItems(work, date, bookCurrency), ...bankBalances(work, date, bookCurrency)]
    .filter(({ amount, carried }) => !isZero(amount) || !isZero(carried))
    .map((item): RevaluedItem => {
      const rate = rateOn(work, { currency: item.currency, bookCurrency }, date, given.get(item.currency));
      return { ...item, rate, difference: subtract(minor.times(item.amount, rate), item.carried) };
    });
  const targets = new Holdings();
  for (const { account, difference } of items)
    targets.move(undefined, account, usualAccount(work.catalog, 'unrealised-exchange'), difference);
  const revaluation: Revaluation = {
    ...newDocument(work, revaluations, 'posted', date, input),
    bookCurrency,
    items,
    restated: targets.list(),
    entries: [],
  };
  revaluation.number = nextNumber(work, revaluations, revaluation);
  postForOneDay(work, revaluation, revaluation.restated, 'Revaluation');
  work.save(revaluations, revaluation, 'create');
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

/** Only a document that is fully earned under accrual has all of its open amount in the accounts. */
function openItems(work: UnitOfWork, date: IsoDate, bookCurrency: string): Exposure[] {
  const listed = [...work.index<{ kind: RecordKindName; closed?: IsoDate }>(foreignIndex)].filter(
    ([, { closed }]) => closed === undefined || closed > date,
  );
  const indexes = listed.map(([id, { kind }]) => recordIndex(kind, id));
  work.need({ indexes });
  return indexes.flatMap((index): Exposure[] => {
    const own = work.index<Trade | Funds>(index).get('');
    if (
      own?.bookCurrency !== bookCurrency ||
      ('method' in own && (own.method === 'cash' || !equals(own.progress, '1')))
    )
      return [];
    const steps = own.history.filter((step) => step.date <= date);
    const debit = (quantity: Quantity): Quantity => (own.side === 'sale' ? quantity : negate(quantity));
    return [
      {
        account: 'method' in own ? own.accounts.control : own.creditsAccount,
        document: own.id,
        currency: own.currency,
        amount: debit(sum(steps.map(({ open }) => open))),
        carried: debit(sum(steps.map(({ value }) => value))),
      },
    ];
  });
}

function bankBalances(work: UnitOfWork, date: IsoDate, bookCurrency: string): Exposure[] {
  const banks = work
    .listed(bankAccounts, allBankAccounts)
    .filter(({ currency = bookCurrency }) => currency !== bookCurrency);
  work.need({ timelines: banks.map(({ account }) => account) });
  return banks.map(({ account, currency = '' }) => {
    const holdings = unitHoldings(work.timeline(account), date);
    // An amount that was posted without a price has no carried value to revalue.
    const valued = holdings.filter(({ amount, cost }) => (cost ?? amount).commodity === bookCurrency);
    return {
      account,
      currency,
      amount: sum(valued.map(({ amount }) => (amount.commodity === currency ? amount.quantity : undefined))),
      carried: sum(valued.map(({ amount, cost }) => (cost ?? amount).quantity)),
    };
  });
}
