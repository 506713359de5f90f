/** What a book holds on a day: its balance sheet, trial balance and holdings, and how these changed. */
import { groups, isResult, roleSpecs, rootOf, type Group, type Root } from '@counterfoil/ledger';
import { isNegative, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import type { Cell } from './figures';
import {
  isNil,
  minus,
  plus,
  traced,
  type AccountLine,
  type Pick,
  type Share,
  type Sheet,
  type Values,
} from './sheet';

export interface PositionOptions {
  basis?: 'cost' | 'market';
  /** Leaves out the closing entries of the report's own year. */
  isBeforeClosing?: boolean;
  byAccount?: boolean;
}

export const under =
  (root: Root): Pick =>
  ({ role }) =>
    role !== undefined && rootOf(role) === root;
export const inGroup =
  (group: Group): Pick =>
  ({ role }) =>
    role !== undefined && roleSpecs[role].group === group;
const isOwned: Pick = (cell) => under('assets')(cell) || under('liabilities')(cell);
const counting =
  ({ isBeforeClosing }: PositionOptions): Pick =>
  (cell) =>
    !(isBeforeClosing && cell.stage === 'closing' && !cell.isEarlierYear);

export function balanceSheet(sheet: Sheet, options: PositionOptions): void {
  const counts = counting(options);
  const atMarket = options.basis === 'market';
  const valueOf = (cell: Cell): Quantity =>
    atMarket && isOwned(cell) ? (cell.market ?? cell.value) : cell.value;
  const sum = (pick: Pick): Values => sheet.sum((cell) => counts(cell) && pick(cell), valueOf);
  const section = (root: Root, title: string): Values => {
    const sign = root === 'assets' ? plus : minus;
    sheet.add('heading', title, 0);
    for (const [group, spec] of Object.entries(groups) as [Group, (typeof groups)[Group]][]) {
      const lines =
        spec.root === root ? sheet.accounts((cell) => counts(cell) && inGroup(group)(cell), valueOf) : [];
      if (lines.length === 0) continue;
      sheet.add('heading', spec.title, 1);
      sheet.addAccounts(lines, 2, root !== 'assets');
      sheet.add('subtotal', `Total ${spec.title.toLowerCase()}`, 1, sign(sum(inGroup(group))));
    }
    const total = sign(sum(under(root)));
    sheet.add('total', `Total ${title.toLowerCase()}`, 0, total);
    return total;
  };
  const [assets, liabilities] = [section('assets', 'Assets'), section('liabilities', 'Liabilities')];
  for (const { account } of atMarket
    ? sheet.accounts((cell) => isOwned(cell) && cell.held !== undefined && cell.market === undefined)
    : []) {
    for (const row of sheet.rows) if (row.account === account) row.note = 'no price; at cost';
  }

  sheet.add('heading', 'Equity', 0);
  const isEarlierResult: Pick = ({ role, isEarlierYear }) => isResult(role) && isEarlierYear;
  const isRetained: Pick = (cell) => cell.role === 'retained-earnings' || isEarlierResult(cell);
  const mergesEarlier = !isNil(sum(isEarlierResult));
  sheet.addAccounts(
    sheet.accounts((cell) => counts(cell) && under('equity')(cell) && !(mergesEarlier && isRetained(cell))),
    1,
    true,
  );
  const [retainedEarnings, currentEarnings] = [
    minus(sum(isRetained)),
    minus(sum((cell) => isResult(cell.role) && !cell.isEarlierYear)),
  ];
  if (mergesEarlier)
    sheet.add('line', 'Retained earnings', 1, retainedEarnings, { role: 'retained-earnings' });
  sheet.addUnlessNil('Current earnings', 1, currentEarnings);
  const unrealisedGain = sheet.sum(isOwned, (cell) => subtract(valueOf(cell), cell.value));
  sheet.addUnlessNil('Unrealised gain', 1, unrealisedGain);
  sheet.addAccounts(
    sheet.accounts((cell) => counts(cell) && cell.role === undefined),
    1,
    true,
  );
  // Unit prices may leave fractions of a cent, and postings with dates of their own may be in transit.
  const remainder = sheet.sum(counts);
  sheet.addUnlessNil('Rounding and items in transit', 1, remainder);
  const equity = plus(minus(sum((cell) => !isOwned(cell))), unrealisedGain, remainder);
  sheet.add('total', 'Total equity', 0, equity);
  sheet.add('total', 'Total liabilities and equity', 0, plus(liabilities, equity));
  Object.assign(
    sheet.totals,
    { assets, liabilities, equity, retainedEarnings, currentEarnings },
    atMarket && { unrealisedGain },
  );
}

export function trialBalance(sheet: Sheet, options: PositionOptions): void {
  sheet.columns = sheet.periods.flatMap(({ to }) =>
    ['Debit', 'Credit'].map((side) => (sheet.periods.length > 1 ? `${side} ${to}` : side)),
  );
  const lines = sheet.accounts(counting(options));
  const sides = (value: Quantity): (Quantity | null)[] =>
    isZero(value) ? [null, null] : isNegative(value) ? [null, negate(value)] : [value, null];
  const shareIn =
    (some: AccountLine[]): Share =>
    (cell, column) => {
      const values = some.find(({ account }) => account === cell.account)?.values;
      if (values === undefined || values.flatMap(sides)[column] === null) return '0';
      return (column % 2 === 0 ? values : minus(values)).shareOf?.(cell, column) ?? '0';
    };
  for (const line of lines) sheet.addAccount(line, 0, traced(line.values.flatMap(sides), shareIn([line])));
  const [debit = [], credit = []] = [0, 1].map((side) =>
    plus(
      sheet.periods.map(() => '0'),
      ...lines.map(({ values }) => values.map((value) => sides(value)[side] ?? '0')),
    ),
  );
  sheet.add(
    'total',
    'Total',
    0,
    traced(
      debit.flatMap((value, at) => [value, credit[at] ?? '0']),
      shareIn(lines),
    ),
  );
  Object.assign(sheet.totals, { debit, credit });
}

/** Of the first period only. */
export function holdings(sheet: Sheet, { byAccount }: PositionOptions): void {
  sheet.columns = ['Quantity', 'Cost', 'Market value', 'Gain'];
  const isHeld: Pick = (cell) => cell.held !== undefined && under('assets')(cell);
  const held = sheet.periods[0]?.cells.filter(isHeld) ?? [];
  const columnsOf = ({ held: amount, value, market = value }: Cell): Values => [
    amount?.quantity ?? '0',
    value,
    market,
    subtract(market, value),
  ];
  const shareOf =
    (pick: Pick): Share =>
    (cell, column) =>
      isHeld(cell) && pick(cell) ? (columnsOf(cell)[column] ?? '0') : '0';
  const figuresOf = (pick: Pick): Values =>
    traced(plus(['0', '0', '0', '0'], ...held.filter(pick).map(columnsOf)), shareOf(pick));
  for (const commodity of [...new Set(held.map((cell) => cell.held?.commodity ?? ''))].sort()) {
    const isOfIt: Pick = (cell) => cell.held?.commodity === commodity;
    const cells = held.filter(isOfIt);
    if (isNil(figuresOf(isOfIt))) continue;
    sheet.add(
      'line',
      commodity,
      0,
      figuresOf(isOfIt),
      cells.some(({ market }) => market === undefined) ? { note: 'no price; at cost' } : {},
    );
    for (const account of byAccount ? [...new Set(cells.map((cell) => cell.account))].sort() : [])
      sheet.add(
        'detail',
        account,
        1,
        figuresOf((cell) => isOfIt(cell) && cell.account === account),
        {
          account,
        },
      );
  }
  const [, cost = '0', market = '0', gain = '0'] = figuresOf(isHeld);
  sheet.add('total', 'Total', 0, traced([null, cost, market, gain], shareOf(isHeld)));
  Object.assign(sheet.totals, { cost: [cost], market: [market], gain: [gain] });
}

/**
 * Sources and uses of funds: where the period's surplus and new capital went, at cost. Opening balances are
 * left out.
 */
export function deployment(sheet: Sheet): void {
  const changed =
    (pick: Pick): Pick =>
    (cell) =>
      !cell.isEarlier && cell.stage === undefined && pick(cell);
  const surplus = minus(sheet.sum(changed(({ role }) => isResult(role))));
  const newCapital = minus(sheet.sum(changed((cell) => under('equity')(cell) || cell.role === undefined)));
  sheet.add('heading', 'Sources', 0);
  sheet.add('line', 'Surplus', 1, surplus);
  sheet.addUnlessNil('New capital, less distributions', 1, newCapital);
  sheet.add('total', 'To deploy', 0, plus(surplus, newCapital));
  const [assetGrowth = [], liabilityGrowth = []] = (['assets', 'liabilities'] as const).map((root) => {
    const growth = (root === 'assets' ? plus : minus)(sheet.sum(changed(under(root))));
    sheet.add('heading', root === 'assets' ? 'Growth of assets' : 'Less growth of liabilities', 0);
    sheet.addAccounts(sheet.accounts(changed(under(root))), 1, root !== 'assets');
    sheet.add('subtotal', `Total growth of ${root}`, 0, growth);
    return growth;
  });
  sheet.add('total', 'Deployed', 0, plus(assetGrowth, minus(liabilityGrowth)));
  Object.assign(sheet.totals, { surplus, newCapital, assetGrowth, liabilityGrowth });
}
