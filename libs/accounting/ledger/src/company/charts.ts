import type { AccountAttributes } from '../account';
import type { Catalog } from '../catalog';
import type { BookEvent } from '../events';
import { timelineOf, type BookState } from '../history';
import { isSame, patched } from '../patch';
import { refuse, within } from '../refusal';
import { typeOfRole } from './account-roles';
import type { Chart, ChartFile } from './records';
import { roleSpecs, rootOf, roots } from './roles';

/** Adds or changes a chart and the accounts that the file names. Its other accounts stay. */
export function loadChart(
  id: string,
  { accounts = [], ...settings }: ChartFile,
  state: BookState,
): BookEvent[] {
  const { catalog } = state;
  const earlierDefault = catalog.defaultChart;
  const chart: Chart = patched(catalog.get('chart', id), settings);
  if (earlierDefault === undefined) chart.isDefault = true;
  if (id === earlierDefault && !chart.isDefault)
    refuse('default_chart', 'make another chart the default instead', 'isDefault');
  if (chart.isDefault && chart.inactive)
    refuse('default_chart', 'the default chart must be active', 'inactive');
  const events: BookEvent[] = [{ type: 'ChartDeclared', data: { id, chart } }];
  if (chart.isDefault && earlierDefault !== undefined && earlierDefault !== id)
    events.push({
      type: 'ChartDeclared',
      data: { id: earlierDefault, chart: { ...catalog.get('chart', earlierDefault), isDefault: false } },
    });

  // Accounts may name each other in any order, so each is checked against the finished chart.
  const finished = catalog.copy();
  finished.apply({ kind: 'chart', name: id, value: chart });
  for (const { account, ...given } of accounts)
    finished.apply({
      kind: 'account',
      name: account,
      value: patched(finished.get('account', account), { ...given, chart: id }),
    });
  for (const [index, { account }] of accounts.entries()) {
    const known = catalog.get('account', account);
    const attributes = completedAccount(finished.get('account', account) ?? {}, finished);
    finished.apply({ kind: 'account', name: account, value: attributes });
    within('accounts', index, () => checkAccount(account, attributes, finished, state));
    if (!isSame(known, attributes)) events.push({ type: 'AccountDeclared', data: { account, attributes } });
  }
  return events;
}

/** A role sets the type. In a strict book it also puts the account in a chart, and there it gets the next free code. */
export function completedAccount(attributes: AccountAttributes, catalog: Catalog): AccountAttributes {
  const { role } = attributes;
  if (role === undefined) return attributes;
  const chart = attributes.chart ?? (catalog.settings?.strict ? catalog.defaultChart : undefined);
  const typed = { ...attributes, type: typeOfRole(role) };
  if (chart === undefined) return typed;
  if (attributes.code !== undefined) return { ...typed, chart };
  const taken = new Set(
    [...catalog.all('account').values()].filter((other) => other.chart === chart).map(({ code }) => code),
  );
  const digit = roots.indexOf(rootOf(role)) + 1;
  let count = 1;
  while (taken.has(`${digit}${String(count).padStart(3, '0')}`)) count++;
  return { ...typed, chart, code: `${digit}${String(count).padStart(3, '0')}` };
}

/** `catalog` is as it will be after the change; `state` is as it is now. */
export function checkAccount(
  account: string,
  attributes: AccountAttributes,
  catalog: Catalog,
  state: BookState,
): void {
  const { role, chart, code = '', contraOf, isDefault } = attributes;
  const known = state.catalog.get('account', account);
  const changesPlace =
    known?.role !== undefined &&
    (known.role !== role || known.contraOf !== contraOf || known.chart !== chart);
  if (state.catalog.settings?.strict && changesPlace && timelineOf(state, account).commodities.length > 0)
    refuse('role_fixed', `${account} has postings, so its role, side and chart cannot change`, 'role');
  const others = (): AccountAttributes[] =>
    [...catalog.all('account')].filter(([name]) => name !== account).map(([, other]) => other);
  if (contraOf !== undefined) {
    const offset = catalog.get('account', contraOf);
    if (
      role === undefined ||
      offset?.role === undefined ||
      contraOf === account ||
      roleSpecs[offset.role].group !== roleSpecs[role].group
    )
      refuse(
        'invalid_account',
        'a contra and the account that it offsets need roles of the same group',
        'contraOf',
      );
    if (
      offset.contraOf !== undefined ||
      roleSpecs[offset.role].isContra ||
      others().some((other) => other.contraOf === account)
    )
      refuse('invalid_account', 'a contra has no contra of its own', 'contraOf');
  }
  if (isDefault && others().some((other) => other.isDefault && other.role === role && other.chart === chart))
    refuse('invalid_account', 'another account is the default for this role', 'isDefault');
  if (chart === undefined) return;
  const rules = catalog.get('chart', chart);
  if (rules === undefined) refuse('invalid_account', `the book has no chart ${chart}`, 'chart');
  if (role === undefined) refuse('invalid_account', 'an account in a chart needs a role', 'role');
  if (!account.includes(':'))
    refuse('invalid_account', 'a root takes no postings; put the account under one', 'account');
  if (!/^[a-z\d]+$/i.test(code)) refuse('invalid_account', 'a code has only letters and digits', 'code');
  if (others().some((other) => other.chart === chart && other.code === code))
    refuse('invalid_account', `another account has the code ${code}`, 'code');
  const digit = String(roots.indexOf(rootOf(role)) + 1);
  if (!rules.freeCodes && !code.startsWith(digit))
    refuse('invalid_account', `a code under ${rootOf(role)} starts with ${digit}`, 'code');
}
