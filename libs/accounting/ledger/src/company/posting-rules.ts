/** What every entry must satisfy, however it arrives: locks, units and sub-ledgers, and a strict book's chart. */
import { Balance, describeAmount } from '@counterfoil/money';
import { weightOf } from '../balancing';
import type { Catalog } from '../catalog';
import { postingDate, type Entry, type EntryDraft } from '../entry';
import type { BookState } from '../history';
import { refuse } from '../refusal';
import { roleOf } from './account-roles';
import { fiscalYearOf } from './fiscal';
import { isResult } from './roles';

const noUnit = '000';
const numberDigits = 10;

export function checkEntry(entry: Entry, { catalog, today }: Pick<BookState, 'catalog' | 'today'>): void {
  checkLocks(entry, catalog);
  checkUnitAndSubLedger(entry, catalog);
  if (!catalog.settings?.strict) return;
  checkAgainstChart(entry, catalog);
  checkNotInFuture(entry, today);
}

export function checkLocks(entry: EntryDraft, catalog: Catalog): void {
  const lock = catalog.locks.at(-1);
  const dates = (): string[] => [entry.date, ...entry.postings.map((posting) => postingDate(entry, posting))];
  if (entry.kind === 'post-close' && !('reverses' in entry && entry.date > (lock?.date ?? ''))) {
    if (lock?.fiscalYear === undefined || dates().some((date) => date !== lock.date))
      refuse(
        'post_close_not_open',
        'a post-close entry bears the last day of the year just closed, and only until a later date is locked',
        'date',
      );
    const index = entry.postings.findIndex(({ account }) => isResult(roleOf(account, catalog)));
    if (index >= 0)
      refuse(
        'post_close_account',
        'a post-close entry touches only balance-sheet accounts',
        `postings[${index}].account`,
      );
    return;
  }
  const locked = lock && dates().find((date) => date <= lock.date);
  if (locked) refuse('period_locked', `${locked} is in a locked period, which ends on ${lock.date}`, 'date');
}

export function checkUnitAndSubLedger({ unit, subLedger }: EntryDraft, catalog: Catalog): void {
  const known = unit === undefined ? {} : catalog.get('unit', unit);
  if (known === undefined || known.inactive)
    refuse('unknown_unit', `the book has no active unit ${unit ?? ''}`, 'unit');
  const state = subLedger === undefined ? 'posted' : catalog.get('subLedger', subLedger)?.state;
  if (state === undefined)
    refuse('unknown_sub_ledger', `the book has no sub-ledger ${subLedger ?? ''}`, 'subLedger');
  if (state === 'locked')
    refuse('sub_ledger_locked', `the sub-ledger ${subLedger ?? ''} is locked`, 'subLedger');
}

export function checkAgainstChart({ postings }: Entry, catalog: Catalog): void {
  if (catalog.defaultChart === undefined)
    refuse('no_chart', 'a strict book posts nothing until it has a chart');
  if (postings.length < 2) refuse('too_few_postings', 'an entry needs at least two postings', 'postings');
  const firstChart = catalog.get('account', postings[0]?.account ?? '')?.chart;
  const currency = catalog.settings?.currency;
  for (const [index, posting] of postings.entries()) {
    const { account, kind } = posting;
    const field = `postings[${index}].account`;
    const { chart, role, inactive, locked } = catalog.get('account', account) ?? {};
    if (chart === undefined || role === undefined)
      refuse('unknown_account', `no chart has an account ${account} that takes postings`, field);
    if (locked) refuse('account_locked', `${account} is locked`, field);
    if (inactive || catalog.get('chart', chart)?.inactive)
      refuse('account_inactive', `${account} or its chart is not active`, field);
    if (chart !== firstChart)
      refuse('mixed_charts', `${account} is in another chart than the first posting's account`, field);
    if (kind !== undefined)
      refuse('virtual_posting', 'a strict book takes no virtual postings', `postings[${index}].kind`);
    if (currency !== undefined && weightOf(posting).commodity !== currency)
      refuse(
        'foreign_amount',
        `an amount that is not in ${currency} needs a price in it`,
        `postings[${index}].amount`,
      );
  }
  const [left] = Balance.of(postings.map(weightOf)).amounts();
  if (left)
    refuse(
      'unbalanced',
      `in a strict book an entry balances exactly, and this one leaves ${describeAmount(left)}`,
      'postings',
    );
}

function checkNotInFuture(entry: Entry, today: string | undefined): void {
  const isLate =
    today !== undefined && [entry, ...entry.postings].some(({ date }) => date !== undefined && date > today);
  if (isLate) refuse('future_date', `a strict book takes no entry dated after today, ${today}`, 'date');
}

/** In a strict book, a posting may name its account by its code in the default chart. */
export function withAccountNames(draft: EntryDraft, catalog: Catalog): EntryDraft {
  if (!catalog.settings?.strict || draft.postings.every(({ account }) => catalog.get('account', account)))
    return draft;
  return {
    ...draft,
    postings: draft.postings.map((posting) => ({
      ...posting,
      account: accountNamed(posting.account, catalog),
    })),
  };
}

export function accountNamed(nameOrCode: string, catalog: Catalog): string {
  if (catalog.get('account', nameOrCode) !== undefined) return nameOrCode;
  const { defaultChart } = catalog;
  for (const [account, { code, chart }] of catalog.all('account'))
    if (code === nameOrCode && chart === defaultChart) return account;
  return nameOrCode;
}

/** Gives a strict book's entries the next numbers of their year and unit. Only what is recorded uses one up. */
export function entryNumberer(catalog: Catalog): (entry: Entry) => Entry {
  const used = new Map<string, number>();
  return (entry) => {
    if (!catalog.settings?.strict) return entry;
    const series = `JE-${fiscalYearOf(entry.date, catalog.settings)}-${entry.unit ?? noUnit}`;
    const next = (used.get(series) ?? catalog.get('counter', series) ?? 0) + 1;
    used.set(series, next);
    return { ...entry, number: `${series}-${String(next).padStart(numberDigits, '0')}` };
  };
}
