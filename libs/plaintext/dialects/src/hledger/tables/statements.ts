import type { Period } from '@counterfoil/calendar';
import { allOf } from '@counterfoil/expressions';
import { accountType, type AccountType } from '@counterfoil/ledger';
import { negateAmount } from '@counterfoil/money';
import { negated, periodTable, type PeriodTable, type TableSpec } from './period-table';
import { figuresOf, sumCells, type RowFigures } from './table-rows';

interface Section {
  title: string;
  types: AccountType[];
  /** Its balances are usually credits, and are shown positive. */
  isCredit?: true;
  /** It adds to the net figure, instead of taking from it. */
  adds?: true;
}

const assets: Section = { title: 'Assets', types: ['asset', 'cash'], adds: true };
const liabilities: Section = { title: 'Liabilities', types: ['liability'], isCredit: true };

export const statements = {
  balancesheet: { title: 'Balance Sheet', accumulation: 'historical', sections: [assets, liabilities] },
  balancesheetequity: {
    title: 'Balance Sheet With Equity',
    accumulation: 'historical',
    sections: [assets, liabilities, { title: 'Equity', types: ['equity', 'conversion'], isCredit: true }],
  },
  incomestatement: {
    title: 'Income Statement',
    accumulation: 'change',
    sections: [
      { title: 'Revenues', types: ['income'], isCredit: true, adds: true },
      { title: 'Expenses', types: ['expense'] },
    ],
  },
  cashflow: {
    title: 'Cashflow Statement',
    accumulation: 'change',
    sections: [{ title: 'Cash flows', types: ['cash'], adds: true }],
  },
} satisfies Record<string, { title: string; accumulation: TableSpec['accumulation']; sections: Section[] }>;

export type StatementName = keyof typeof statements;

export interface Statement {
  periods: Period[];
  sections: { title: string; adds: boolean; table: PeriodTable }[];
  net: RowFigures;
}

export async function statement(name: StatementName, spec: TableSpec): Promise<Statement> {
  const { catalog } = spec.source;
  const sections: Statement['sections'] = [];
  for (const { title, types, isCredit, adds } of statements[name].sections as Section[]) {
    const test = (account: string): boolean =>
      types.some((type) => type === accountType(account, (other) => catalog.get('account', other)));
    const ofTypes = { type: 'accountWhere', test } as const;
    const table = await periodTable({
      ...spec,
      ...(spec.ofAccounts ? { source: spec.ofAccounts(ofTypes) } : { filter: allOf([ofTypes, spec.filter]) }),
      byAmount: spec.byAmount && (isCredit ? 'smallest' : 'largest'),
    });
    sections.push({ title, adds: adds === true, table: isCredit ? negated(table) : table });
  }
  const signed = sections
    .filter(({ table }) => table.totals.cells.length > 0)
    .map(({ adds, table }) => table.totals.cells.map((cell) => (adds ? cell : cell.map(negateAmount))));
  return { periods: spec.periods, sections, net: figuresOf(sumCells(signed)) };
}
