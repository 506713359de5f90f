import type { AccountAttributes } from '../account';
import { Catalog } from '../catalog';
import type { BookEvent } from '../events';
import { timelineOf, type BookState } from '../history';
import { isSame, patched } from '../patch';
import { refuse, within, type Decision, type Refused } from '../refusal';
import type { Chart, ChartFile } from './records';
import { roleSpecs, rootOf, roots, typeOfRole } from './roles';

export function chartOf(id: string, catalog: Catalog): ChartFile | undefined {
  const chart = catalog.get('chart', id);
  const accounts = [...catalog.all('account')].filter(([, attributes]) => attributes.chart === id);
  return (
    chart && {
      ...chart,
      accounts: accounts.map(([account, attributes]) => ({
        account,
        ...attributes,
        chart: undefined,
        type: undefined,
        floor: undefined,
      })),
    }
  );
}

/** Adds or changes a chart and the accounts that the file names. Its other accounts stay. */
export function loadChart(id: string, { accounts = [], ...settings }: ChartFile, state: BookState): Decision {
  const { catalog } = state;
  const earlierDefault = catalog.defaultChart;
  const chart: Chart = patched(catalog.get('chart', id), settings);
  if (earlierDefault === undefined) chart.isDefault = true;
  if (id === earlierDefault && !chart.isDefault)
    return refuse('default_chart', 'make another chart the default instead', 'isDefault');
  if (chart.isDefault && chart.inactive)
    return refuse('default_chart', 'the default chart must be active', 'inactive');
  const events: BookEvent[] = [{ type: 'ChartDeclared', data: { id, chart } }];
  if (chart.isDefault && earlierDefault !== undefined && earlierDefault !== id)
    events.push({
      type: 'ChartDeclared',
      data: { id: earlierDefault, chart: { ...catalog.get('chart', earlierDefault), isDefault: false } },
    });

  // Accounts may name each other in any order, so each is checked against the finished chart.
  const finished = new Catalog(catalog.toChanges());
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
    const fault = findAccountRuleFault(account, attributes, finished, state);
    if (fault !== undefined) return within(`accounts[${index}]`, fault);
    if (!isSame(known, attributes)) events.push({ type: 'AccountDeclared', data: { account, attributes } });
  }
  return { ok: true, events };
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

/** `catalog` is as it will be, and `state` as it is. */
export function findAccountRuleFault(
  account: string,
  attributes: AccountAttributes,
  catalog: Catalog,
  state: BookState,
): Refused | undefined {
  const { role, chart, code = '', contraOf, isDefault } = attributes;
  const fault = (detail: string, field: string): Refused => refuse('invalid_account', detail, field);
  const known = state.catalog.get('account', account);
  const changesPlace =
    known?.role !== undefined &&
    (known.role !== role || known.contraOf !== contraOf || known.chart !== chart);
  if (state.catalog.settings?.strict && changesPlace && timelineOf(state, account).commodities.length > 0)
    return refuse('role_fixed', `${account} has postings, so its role, side and chart cannot change`, 'role');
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
      return fault('a contra and the account that it offsets need roles of the same group', 'contraOf');
    if (
      offset.contraOf !== undefined ||
      roleSpecs[offset.role].isContra ||
      others().some((other) => other.contraOf === account)
    )
      return fault('a contra has no contra of its own', 'contraOf');
  }
  if (isDefault && others().some((other) => other.isDefault && other.role === role && other.chart === chart))
    return fault('another account is the default for this role', 'isDefault');
  if (chart === undefined) return undefined;
  const rules = catalog.get('chart', chart);
  if (rules === undefined) return fault(`the book has no chart ${chart}`, 'chart');
  if (role === undefined) return fault('an account in a chart needs a role', 'role');
  if (!account.includes(':')) return fault('a root takes no postings; put the account under one', 'account');
  if (!/^[a-z\d]+$/i.test(code)) return fault('a code has only letters and digits', 'code');
  if (others().some((other) => other.chart === chart && other.code === code))
    return fault(`another account has the code ${code}`, 'code');
  const digit = String(roots.indexOf(rootOf(role)) + 1);
  return rules.freeCodes || code.startsWith(digit)
    ? undefined
    : fault(`a code under ${rootOf(role)} starts with ${digit}`, 'code');
}
