import type { BudgetAnswer } from '@counterfoil/client';
import { isSameOrUnder } from '@counterfoil/ledger';
import { compare, negateAmount } from '@counterfoil/money';
import type { ReactNode } from 'react';
import { useBook } from '../data/book';
import { useRead, type Reading } from '../data/reads';
import { formatPercent, plotted } from '../format/amounts';
import { Meter } from '../ui/states';

type Figures = BudgetAnswer['total'];
type BudgetLine = Figures & { account: string; isIncome: boolean };

interface BudgetView {
  position: number;
  accounts: BudgetLine[];
  /** Of expenses. */
  total: Figures;
  periods: BudgetAnswer['periods'];
}

/** Income and expenses, both positive. The account that only balances a budget is left out. */
export function useBudget(range: { begin?: string; end?: string }): Reading<BudgetView> {
  const { currency, settings } = useBook();
  return useRead(['budget', range, currency], async (client, moment) => {
    const parameters = { ...range, dialect: 'hledger', value: settings.currency ?? 'cost' } as const;
    const spent = await client.budget({ ...moment, ...parameters, query: 'type:X' });
    const earned = await client.budget({ asOf: spent.position, ...parameters, query: 'type:R' });
    const income = earned.accounts.map(({ account, actual, budgeted, remaining, used }) => ({
      ...{ account, used, isIncome: true },
      ...{
        actual: actual.map(negateAmount),
        budgeted: budgeted.map(negateAmount),
        remaining: remaining.map(negateAmount),
      },
    }));
    return {
      ...spent,
      accounts: [...spent.accounts.map((line) => ({ ...line, isIncome: false })), ...income],
    };
  });
}

/** The lines that have none under them. */
export function plannedLines(lines: BudgetLine[]): BudgetLine[] {
  return lines.filter(
    ({ account, budgeted }, at) =>
      budgeted.length > 0 && !isSameOrUnder(lines[at + 1]?.account ?? '', account),
  );
}

export function BudgetUse({ line: { account, used, isIncome } }: { line: BudgetLine }): ReactNode {
  if (used === null) return null;
  const isOver = !isIncome && compare(used, '1') > 0;
  return (
    <div className={isOver ? 'use over' : 'use'}>
      <Meter
        share={plotted(used)}
        tone={isOver ? 'bad' : undefined}
        label={`Share of the budget for ${account}`}
      />
      <span>{formatPercent(used)}</span>
    </div>
  );
}
