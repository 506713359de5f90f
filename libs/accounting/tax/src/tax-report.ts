/** The tax of a period, in which every posting to a tax account has its place. */
import type { IsoDate } from '@counterfoil/calendar';
import { daysNamed, fiscalYearOf, type BookSettings, type Days } from '@counterfoil/ledger';
import { negate, subtract, type Quantity } from '@counterfoil/money';
import { Minor, sides, type Side } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import { summedTaxItems, type SummedTaxSource } from './summed-items';
import { isPending, type TaxAccountUse } from './tax-accounts';
import {
  debitOf,
  taxItems,
  type TaxItem,
  type TaxItems,
  type TaxItemType,
  type TaxSource,
} from './tax-items';

export const taxIntervals = ['month', 'quarter', 'year'] as const;
export type TaxInterval = (typeof taxIntervals)[number];

/** What a row shows in place of a code, for tax that was posted without one. */
export const uncoded = 'uncoded';

export interface TaxRow {
  period: string;
  side: Side;
  code: string;
  /** The tax was posted without a code, so its base is not known. */
  isUncoded?: true;
  currency: string;
  base: Quantity;
  /** On purchases, only the recoverable tax. */
  tax: Quantity;
  /** Owed on purchases under reverse charge. */
  selfAssessed: Quantity;
}

export interface TaxTotal {
  currency: string;
  output: Quantity;
  input: Quantity;
  /** Output less input tax of the period, whether or not it has been paid. */
  payable: Quantity;
}

/** From what was owed before the period to what is owed after it. Below zero, the state owes us. */
export interface TaxOwed {
  currency: string;
  opening: Quantity;
  /** By opening entries within the period. */
  broughtForward: Quantity;
  payable: Quantity;
  /** Returns paid, less refunds. */
  paid: Quantity;
  unexplained: Quantity;
  closing: Quantity;
  /** Dated up to the period's end, but entered after it was filed. With `closing`, the accounts' balance. */
  reportedLater: Quantity;
}

/** One tax account by the dates of its postings, debit positive. */
export interface TaxAccountSummary {
  account: string;
  use: TaxAccountUse;
  currency: string;
  opening: Quantity;
  broughtForward: Quantity;
  coded: Quantity;
  uncoded: Quantity;
  returns: Quantity;
  unexplained: Quantity;
  closing: Quantity;
}

export interface ReturnPayment extends Pick<TaxItem, 'date' | 'description' | 'currency' | 'entries'> {
  /** Below zero for a refund. */
  paid: Quantity;
  /** The tax that was withheld from vendors and is paid in, less what customers withheld and is set off. */
  withheld: Quantity;
}

export interface TaxReport extends Days {
  /** Output and input tax, by code. */
  rows: TaxRow[];
  totals: TaxTotal[];
  /** The part of the totals that is dated in a period which had been filed before it was entered. */
  late: TaxTotal[];
  /** On sales what customers kept back, which is an asset. On purchases what we kept back, and owe. */
  withheld: Omit<TaxRow, 'selfAssessed'>[];
  returnsPaid: ReturnPayment[];
  owed: TaxOwed[];
  accounts: TaxAccountSummary[];
  /** The last day that a filed return covers. */
  filedThrough?: IsoDate;
}

const isTax = ({ type }: TaxItem): boolean => type === 'coded' || type === 'uncoded';
const isOutputOrInput = ({ use }: TaxItem): boolean => use === 'output-tax' || use === 'input-tax';
const isWithheld = (item: TaxItem): boolean => !isOutputOrInput(item) && !isPending(item.use);
const isSelfAssessed = ({ use, side }: TaxItem): boolean => use === 'output-tax' && side === 'purchase';

export const reportedIn = (items: TaxItem[], { from, to }: Days): TaxItem[] =>
  items.filter(({ reportedOn }) => reportedOn >= from && reportedOn <= to);

/** Tax counts on the day that it reached its account, unless that day had been filed by then. */
export async function taxReport(
  source: SummedTaxSource,
  days: Days,
  interval?: TaxInterval,
): Promise<TaxReport> {
  return reportOf(await summedTaxItems(source, days.to, days.from), days, interval, source.catalog.settings);
}

/** Each tax account from the first entry to a day. Its `closing` is the sum of its postings. */
export async function taxAccountsOn(source: TaxSource, date: IsoDate): Promise<TaxAccountSummary[]> {
  return accountsOf(await taxItems(source, date), '');
}

export function reportOf(
  all: TaxItems,
  { from, to }: Days,
  interval: TaxInterval | undefined,
  settings: BookSettings | undefined,
): TaxReport {
  const within = reportedIn(all.items, { from, to });
  const taxes = within.filter(isTax);
  const charged = taxes.filter(isOutputOrInput);
  const periodOf = (date: IsoDate): string =>
    interval === undefined ? `${from}/${to}` : periodNamed(date, interval, settings);
  return {
    from,
    to,
    rows: rowsOf(charged, periodOf),
    totals: totalsOf(charged),
    late: totalsOf(charged.filter(({ date, reportedOn }) => date !== reportedOn)),
    withheld: rowsOf(taxes.filter(isWithheld), periodOf).map((row) => ({ ...row, selfAssessed: undefined })),
    returnsPaid: returnsOf(within.filter(({ type }) => type === 'return')),
    owed: owedOf(all.items.filter(isOutputOrInput), { from, to }),
    accounts: accountsOf(all, from),
    filedThrough: all.filed.at(-1)?.to,
  };
}

type Group = [TaxItem, ...TaxItem[]];

/** In the order of their keys. */
function grouped(items: TaxItem[], keyOf: (item: TaxItem) => unknown[]): Group[] {
  const groups = new Map<string, Group>();
  for (const item of items) {
    const key = keyOf(item).join('\t');
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return [...groups].sort(([a], [b]) => compareText(a, b)).map(([, group]) => group);
}

function sumOf(
  group: Group,
  isWanted: (item: TaxItem) => boolean,
  figure = (item: TaxItem): Quantity => item.tax,
): Quantity {
  return new Minor(group[0].currency).sum(group.filter(isWanted).map(figure));
}

function rowsOf(items: TaxItem[], periodOf: (date: IsoDate) => string): TaxRow[] {
  const keyOf = ({ reportedOn, side, code, currency }: TaxItem): unknown[] => [
    ...[periodOf(reportedOn), sides.indexOf(side), code === undefined],
    ...[code, currency],
  ];
  return grouped(items, keyOf).map((group) => {
    const [{ reportedOn, side, code, currency }] = group;
    return {
      period: periodOf(reportedOn),
      side,
      code: code ?? uncoded,
      isUncoded: code === undefined || undefined,
      currency,
      base: sumOf(group, isTax, ({ base }) => base),
      tax: sumOf(group, (item) => !isSelfAssessed(item)),
      selfAssessed: sumOf(group, isSelfAssessed),
    };
  });
}

function totalsOf(items: TaxItem[]): TaxTotal[] {
  return grouped(items, ({ currency }) => [currency]).map((group) => {
    const output = sumOf(group, ({ use }) => use === 'output-tax');
    const input = sumOf(group, ({ use }) => use === 'input-tax');
    return { currency: group[0].currency, output, input, payable: subtract(output, input) };
  });
}

function returnsOf(items: TaxItem[]): ReturnPayment[] {
  const places = new Map(items.map(({ entries }, index) => [entries.join(), String(index).padStart(12)]));
  return grouped(items, ({ date, entries, currency }) => [date, places.get(entries.join()), currency]).map(
    (group) => {
      const [{ date, description, currency, entries }] = group;
      const [paid, withheld] = [sumOf(group, isOutputOrInput, debitOf), sumOf(group, isWithheld, debitOf)];
      return { date, description, currency, paid, withheld, entries };
    },
  );
}

function owedOf(items: TaxItem[], { from, to }: Days): TaxOwed[] {
  return grouped(items, ({ currency }) => [currency]).map((group) => {
    const owed = (isWanted: (item: TaxItem) => boolean): Quantity => negate(sumOf(group, isWanted, debitOf));
    const within = (...types: TaxItemType[]): Quantity =>
      owed(({ type, reportedOn }) => types.includes(type) && reportedOn >= from && reportedOn <= to);
    return {
      currency: group[0].currency,
      opening: owed(({ reportedOn }) => reportedOn < from),
      broughtForward: within('opening'),
      payable: within('coded', 'uncoded'),
      paid: negate(within('return')),
      unexplained: within('unexplained'),
      closing: owed(({ reportedOn }) => reportedOn <= to),
      reportedLater: owed(({ reportedOn }) => reportedOn > to),
    };
  });
}

function accountsOf({ items, accounts }: TaxItems, from: IsoDate): TaxAccountSummary[] {
  return grouped(items, ({ account, currency }) => [account, currency]).map((group) => {
    const [{ account, currency }] = group;
    const within = (wanted: TaxItemType): Quantity =>
      sumOf(group, ({ type, date }) => type === wanted && date >= from, debitOf);
    return {
      account,
      use: accounts.mainUseOf(account),
      currency,
      opening: sumOf(group, ({ date }) => date < from, debitOf),
      broughtForward: within('opening'),
      coded: within('coded'),
      uncoded: within('uncoded'),
      returns: within('return'),
      unexplained: within('unexplained'),
      closing: sumOf(group, () => true, debitOf),
    };
  });
}

function periodNamed(date: IsoDate, interval: TaxInterval, settings: BookSettings | undefined): string {
  if (interval === 'month') return date.slice(0, 7);
  const year = String(fiscalYearOf(date, settings));
  if (interval === 'year') return year;
  const quarters = [1, 2, 3].map((quarter) => `${year}Q${quarter}`);
  return quarters.find((name) => date <= (daysNamed(name, settings)?.to ?? '')) ?? `${year}Q4`;
}

export interface TaxItemFilter extends Partial<Pick<TaxItem, 'type' | 'use' | 'side' | 'code' | 'account'>> {
  late?: boolean;
  /** True for withheld tax alone, and false for output and input tax alone. */
  withheld?: boolean;
}

/** The items behind one figure. */
export function itemsBehind(items: TaxItem[], { late, code, withheld, ...wanted }: TaxItemFilter): TaxItem[] {
  const fields = ['type', 'use', 'side', 'account'] as const;
  return items.filter(
    (item) =>
      fields.every((field) => (wanted[field] ?? item[field]) === item[field]) &&
      // Tax that is not yet due is in no figure of the report.
      (!isPending(item.use) || (wanted.use ?? wanted.account) !== undefined) &&
      (code === undefined || code === (item.type === 'uncoded' ? uncoded : item.code)) &&
      (withheld === undefined || (withheld ? isWithheld(item) : isOutputOrInput(item))) &&
      (late === undefined || late === (item.date !== item.reportedOn)),
  );
}
