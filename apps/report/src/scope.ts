/** From a request's parameters to the days, unit and sub-ledger that it is about. */
import { kindOfId } from '@counterfoil/business';
import type { ScopeParameters } from '@counterfoil/contract';
import {
  accountNamed,
  daysNamed,
  findSubLedger,
  fiscalYearDays,
  fiscalYearOf,
  isSameOrUnder,
  todayIn,
  type Catalog,
  type Days,
} from '@counterfoil/ledger';
import type { Scope } from '@counterfoil/reports';
import { invalidField } from '@counterfoil/service-kit';

export function scopeOf(parameters: ScopeParameters, catalog: Catalog, now: Date): Days & Scope {
  const { unit } = parameters;
  const subLedger =
    parameters.subLedger &&
    (findSubLedger(parameters.subLedger, catalog) ??
      (kindOfId(parameters.subLedger) && parameters.subLedger));
  if (unit !== undefined && !catalog.get('unit', unit))
    throw invalidField('unit', 'the book has no such unit');
  if (parameters.subLedger !== undefined && !subLedger)
    throw invalidField('subLedger', 'the book has no such sub-ledger');
  return { ...daysOf(parameters, catalog, now), unit, subLedger };
}

/** A misspelt account is refused, since an empty report would pass for an account without postings. */
export function accountOf(nameOrCode: string | undefined, catalog: Catalog): string | undefined {
  if (nameOrCode === undefined) return undefined;
  const account = accountNamed(nameOrCode, catalog);
  if ([...catalog.all('account').keys()].some((known) => isSameOrUnder(known, account))) return account;
  throw invalidField('account', 'the book has no such account');
}

/** By default, the fiscal year up to the last day. */
function daysOf({ period, from, to }: ScopeParameters, { settings }: Catalog, now: Date): Days {
  if (period !== undefined) {
    const named = daysNamed(period, settings);
    if (named === undefined || (from ?? to))
      throw invalidField(
        'period',
        'give a fiscal year, a quarter such as 2025Q1, a month or a day, without from and to',
      );
    return named;
  }
  const last = to ?? todayIn(settings, now);
  if (from !== undefined && from > last) throw invalidField('from', `it is after ${last}`);
  return { from: from ?? fiscalYearDays(fiscalYearOf(last, settings), settings).from, to: last };
}
