/** The rows of a statement, with a figure for each of its periods. */
import type { Role } from '@counterfoil/ledger';
import { isZero, negate, Sum, type Quantity } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import type { BookFigures, Cell } from './figures';

export interface StatementRow {
  kind: 'heading' | 'line' | 'subtotal' | 'total' | 'detail';
  label: string;
  level: number;
  /** One for each column. */
  values: (Quantity | null)[];
  account?: string;
  code?: string;
  role?: Role;
  entryId?: string;
  note?: string;
  /** Of a ratio: the names of the two `totals` that it divides. */
  terms?: readonly [string, string];
}

/** What a cell adds to the figure in a column. It travels with the figures, so each can list its entries. */
export type Share = (cell: Cell, column: number) => Quantity;
export interface Traced {
  shareOf?: Share;
}

/** One figure for each period. */
export type Values = Quantity[] & Traced;
export type Pick = (cell: Cell) => boolean;
export type AccountLine = Omit<Cell, 'value'> & { values: Values };

export const traced = <Figure>(values: Figure[], shareOf: Share): Figure[] & Traced =>
  Object.assign(values, { shareOf });

const sumOf = (quantities: (Quantity | undefined)[]): Quantity =>
  quantities.reduce((sum, quantity) => sum.add(quantity ?? '0'), new Sum()).quantity;

export const plus = (...terms: Values[]): Values =>
  traced(
    (terms[0] ?? []).map((_, at) => sumOf(terms.map((values) => values[at]))),
    (cell, column) => sumOf(terms.map(({ shareOf }) => shareOf?.(cell, column))),
  );
export const minus = (values: Values): Values =>
  traced(values.map(negate), (cell, column) => negate(values.shareOf?.(cell, column) ?? '0'));
export const isNil = (values: Values): boolean => values.every(isZero);

export function titleOf(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll('-', ' ');
}

/** Where a role's own name would read badly, or like that of its whole group. */
const roleTitles: Partial<Record<Role, string>> = {
  prepaid: 'prepayments',
  'other-current-asset': 'other current assets',
  'other-current-liability': 'other current liabilities',
  'operating-expense': 'running costs',
  'other-expense': 'sundry expenses',
  'other-income': 'sundry income',
};

const roleTitle = (role: Role): string =>
  roleTitles[role] ?? role.replaceAll('-', ' ').replace(/(long|short) term/, '$1-term');

export class Sheet {
  readonly rows: (StatementRow & { values: Traced })[] = [];
  /** Named figures, positive on their normal side. */
  readonly totals: Record<string, Values> = {};
  /** Instead of one column for each period. */
  columns: string[] | undefined;

  constructor(readonly periods: BookFigures[]) {}

  /** Debit positive. */
  sum(pick: Pick, valueOf = (cell: Cell): Quantity => cell.value): Values {
    return traced(
      this.periods.map(({ cells }) => sumOf(cells.filter(pick).map((cell) => valueOf(cell)))),
      (cell) => (pick(cell) ? valueOf(cell) : '0'),
    );
  }

  /** The accounts that are not zero, by code and then by name. */
  accounts(pick: Pick, valueOf = (cell: Cell): Quantity => cell.value): AccountLine[] {
    const found = new Map<string, { cell: Cell; sums: Sum[] }>();
    for (const [at, { cells }] of this.periods.entries()) {
      for (const cell of cells.filter(pick)) {
        const known = found.get(cell.account) ?? { cell, sums: this.periods.map(() => new Sum()) };
        known.sums[at]?.add(valueOf(cell));
        found.set(cell.account, known);
      }
    }
    return [...found.values()]
      .map(({ cell, sums }) => ({
        ...cell,
        values: traced(
          sums.map(({ quantity }) => quantity),
          (other) => (other.account === cell.account && pick(other) ? valueOf(other) : '0'),
        ),
      }))
      .filter(({ values }) => !isNil(values))
      .sort((a, b) => compareText(a.code ?? '~', b.code ?? '~') || compareText(a.account, b.account));
  }

  add(
    kind: StatementRow['kind'],
    label: string,
    level: number,
    values: StatementRow['values'] = [],
    more: Partial<StatementRow> = {},
  ): void {
    this.rows.push({ kind, label, level, values, ...more });
  }

  addUnlessNil(label: string, level: number, values: Values): void {
    if (!isNil(values)) this.add('line', label, level, values);
  }

  addAccount(
    { account, code, role }: AccountLine,
    level: number,
    values: StatementRow['values'],
    prefix = '',
  ): void {
    // The root is the section that the row stands in.
    const label = role === undefined || this.columns ? account : account.slice(account.indexOf(':') + 1);
    this.add('line', prefix + label, level, values, { account, code, role });
  }

  /** Accounts by role, each with its contras and then its net figure. A role with several is set apart, with a subtotal. */
  addAccounts(lines: AccountLine[], level: number, isCredit: boolean): void {
    const shown = (some: AccountLine[]): Values =>
      (isCredit ? minus : plus)(plus(...some.map(({ values }) => values)));
    const names = new Set(lines.map(({ account }) => account));
    const gross = lines.filter(({ contraOf }) => contraOf === undefined || !names.has(contraOf));
    const withContras = (line: AccountLine): AccountLine[] => [
      line,
      ...lines.filter(({ contraOf }) => contraOf === line.account),
    ];
    const roles = new Set(gross.map(({ role }) => role));
    for (const role of roles) {
      const ofRole = gross.filter((line) => line.role === role);
      const title = role !== undefined && ofRole.length > 1 && roles.size > 1 ? roleTitle(role) : undefined;
      const inner = title === undefined ? level : level + 1;
      if (title !== undefined) this.add('heading', titleOf(title), level);
      for (const line of ofRole) {
        const parts = gross.length === lines.length ? [line] : withContras(line);
        for (const part of parts) this.addAccount(part, inner, shown([part]), part === line ? '' : 'Less ');
        if (parts.length > 1)
          this.add('subtotal', `${this.rows.at(-parts.length)?.label ?? ''}, net`, inner, shown(parts));
      }
      if (title !== undefined)
        this.add('subtotal', `Total ${title}`, level, shown(ofRole.flatMap(withContras)), { role });
    }
  }
}
