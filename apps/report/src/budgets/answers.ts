/** The budget report in the shapes that the API promises. */
import type { BudgetAnswer } from '@counterfoil/contract';
import type { BudgetReport, BudgetTable } from '@counterfoil/reports';
import { asSpreadsheetText as asText } from '@counterfoil/text';
import { stringify } from 'csv-stringify/sync';
import { byCommodity } from '../reports/csv';

export function budgetAnswer({ position, periods, ...overall }: BudgetReport): BudgetAnswer {
  const table = ({ accounts, total }: BudgetTable): Pick<BudgetAnswer, 'accounts' | 'total'> => ({
    accounts: accounts.map(({ account, actual, budgeted, remaining, used }) => ({
      account,
      actual,
      budgeted,
      remaining,
      used,
    })),
    total,
  });
  return {
    position,
    ...table(overall),
    periods: periods.map((period) => ({ begin: period.begin, end: period.end, ...table(period) })),
  };
}

export function budgetCsv({ periods }: BudgetAnswer): string {
  const rows = periods.flatMap(({ begin, end, accounts }) =>
    accounts.flatMap(({ account, actual, budgeted, remaining, used }) =>
      byCommodity([actual, budgeted, remaining]).map((cells) => [
        begin,
        end,
        asText(account),
        ...cells,
        used ?? '',
      ]),
    ),
  );
  return stringify([
    ['begin', 'end', 'account', 'commodity', 'actual', 'budgeted', 'remaining', 'used'],
    ...rows,
  ]);
}
