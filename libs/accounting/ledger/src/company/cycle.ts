/** Locking a book's periods, and closing and reopening its years. */
import { addDays, type IsoDate } from '@counterfoil/calendar';
import { absolute, Balance, negateAmount } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import type { AccountAttributes } from '../account';
import { weightOf } from '../balancing';
import type { Catalog } from '../catalog';
import type { Entry, Posting } from '../entry';
import type { BookEvent } from '../events';
import { timelineOf, type BookState } from '../history';
import { refuse } from '../refusal';
import { reversalOf } from '../reversal';
import { roleOf, usualRetainedEarnings } from './account-roles';
import { completedAccount } from './charts';
import { daysNamed, fiscalYearDays } from './fiscal';
import { unitHoldings, type UnitHolding } from './holdings';
import { entryNumberer } from './posting-rules';
import { isResult, type Role } from './roles';

export function accountWith(
  catalog: Catalog,
  test: (attributes: AccountAttributes) => boolean,
  chart = catalog.defaultChart,
): string | undefined {
  const rank = ([, attributes]: [string, AccountAttributes]): number =>
    2 * Number(attributes.chart === chart) + Number(attributes.isDefault === true);
  return [...catalog.all('account')]
    .filter(([, attributes]) => test(attributes))
    .sort((a, b) => rank(b) - rank(a))[0]?.[0];
}

export function accountWithRole(wanted: Role, catalog: Catalog, chart?: string): string | undefined {
  return accountWith(catalog, ({ role }) => role === wanted, chart);
}

export function retainedEarningsOf(catalog: Catalog, chart?: string): string {
  return accountWithRole('retained-earnings', catalog, chart) ?? usualRetainedEarnings;
}

export function lockPeriod(through: string, { catalog, today }: BookState): BookEvent[] {
  const date = daysNamed(through, catalog.settings)?.to;
  if (date === undefined)
    refuse('invalid_period', 'give a date, a month such as 2025-03, or a fiscal year or quarter', 'through');
  const last = catalog.locks.at(-1);
  if (last !== undefined && date <= last.date)
    refuse('already_locked', `the book is locked through ${last.date}`, 'through');
  if (today !== undefined && date > today) refuse('future_date', `${date} is still to come`, 'through');
  return [{ type: 'PeriodLocked', data: { date } }];
}

/** Income, expenses and dividends. */
export function accountsToClose(catalog: Catalog): string[] {
  return [...catalog.all('account').keys()].filter((account) => {
    const role = roleOf(account, catalog);
    return isResult(role) || role === 'dividends';
  });
}

export function closeYear(fiscalYear: number, state: BookState): BookEvent[] {
  const { catalog, today } = state;
  const { from, to: date } = fiscalYearDays(fiscalYear, catalog.settings);
  const accounts = accountsToClose(catalog).sort(compareText);
  const lastClosed = catalog.locks.findLast((lock) => lock.fiscalYear !== undefined)?.fiscalYear;
  const lock = catalog.locks.at(-1);
  const refuseOutOfOrder = (detail: string): never =>
    refuse('close_out_of_order', `years close in order, each once: ${detail}`, 'fiscalYear');
  if (lastClosed !== undefined && fiscalYear !== lastClosed + 1)
    refuseOutOfOrder(`the next is ${lastClosed + 1}`);
  const stale =
    lastClosed === undefined
      ? accounts.find((account) => unitHoldings(timelineOf(state, account), addDays(from, -1)).length > 0)
      : undefined;
  if (stale !== undefined) refuseOutOfOrder(`${stale} has a balance from before ${from}`);
  if (today !== undefined && date > today)
    refuse('future_date', `the year does not end until ${date}`, 'fiscalYear');
  if (lock !== undefined && lock.date > date)
    refuse('period_locked', `the book is locked through ${lock.date}; reopen it first`, 'fiscalYear');

  const events: BookEvent[] = [{ type: 'PeriodLocked', data: { date, fiscalYear } }];
  if (accountWithRole('retained-earnings', catalog) === undefined) {
    const attributes = completedAccount(
      { ...catalog.get('account', usualRetainedEarnings), role: 'retained-earnings' },
      catalog,
    );
    events.push({ type: 'AccountDeclared', data: { account: usualRetainedEarnings, attributes } });
  }
  const held = new Map(accounts.map((account) => [account, unitHoldings(timelineOf(state, account), date)]));
  const numbered = entryNumberer(catalog);
  for (const entry of closingEntries(held, date, catalog))
    events.push({ type: 'EntryPosted', data: numbered(entry) });
  return events;
}

/**
 * Closes contra accounts into the accounts that they offset, then income and expenses into retained earnings,
 * and last the dividends.
 */
function* closingEntries(held: Map<string, UnitHolding[]>, date: IsoDate, catalog: Catalog): Iterable<Entry> {
  const offsetOf = (account: string): string | undefined => {
    const { contraOf } = catalog.get('account', account) ?? {};
    return contraOf !== undefined && held.has(contraOf) ? contraOf : undefined;
  };
  const step = (account: string): number =>
    offsetOf(account) ? 0 : roleOf(account, catalog) === 'dividends' ? 2 : 1;
  for (const account of [...held.keys()].sort((a, b) => step(a) - step(b))) {
    const offset = offsetOf(account);
    const target = offset ?? retainedEarningsOf(catalog, catalog.get('account', account)?.chart);
    const holdings = held.get(account) ?? [];
    for (const unit of new Set(holdings.map((holding) => holding.unit))) {
      const ofUnit = holdings.filter((holding) => holding.unit === unit);
      const plain = Balance.of(ofUnit.filter(({ cost }) => !cost).map(({ amount }) => amount)).amounts();
      const emptying = [
        ...plain.map((amount): UnitHolding => ({ amount })),
        ...ofUnit.filter(({ cost }) => cost),
      ].map(({ amount, cost }): Posting => ({
        ...{ account, amount: negateAmount(amount) },
        ...(cost && {
          cost: negateAmount(cost),
          totalPrice: { ...cost, quantity: absolute(cost.quantity) },
          offMarket: true,
        }),
      }));
      const moved = Balance.of(emptying.map(weightOf)).amounts().map(negateAmount);
      if (offset !== undefined) held.get(offset)?.push(...moved.map((amount) => ({ unit, amount })));
      if (emptying.length > 0)
        yield {
          date,
          description: `Close ${account}`,
          kind: 'closing',
          unit,
          postings: [...emptying, ...moved.map((amount) => ({ account: target, amount }))],
        };
    }
  }
}

/** The ids of the entries that closed the year. Empty unless the latest lock closed one. */
export function entriesOfLastClose(catalog: Catalog): string[] {
  const lock = catalog.locks.at(-1);
  return [...catalog.all('closingEntry')]
    .filter(([, date]) => lock?.fiscalYear !== undefined && date === lock.date)
    .map(([id]) => id);
}

/** Undoes the latest lock. If it closed a year, its closing and post-close entries are reversed on their own day. */
export function reopen(reason: string, { catalog, entries }: BookState): BookEvent[] {
  const lock = catalog.locks.at(-1);
  if (lock === undefined) refuse('nothing_to_reopen', 'no period is locked');
  const numbered = entryNumberer(catalog);
  const reversals = entriesOfLastClose(catalog)
    .toReversed()
    .map((id): BookEvent => {
      const posted = entries.get(id);
      if (posted === undefined) throw new Error(`The closing entry ${id} was not fetched`);
      return { type: 'EntryPosted', data: numbered(reversalOf(id, posted.entry, lock.date, reason)) };
    });
  return [{ type: 'PeriodReopened', data: { date: lock.date, reason } }, ...reversals];
}
