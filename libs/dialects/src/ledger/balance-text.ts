import { multiply, negateAmount, round, type Amount } from '@counterfoil/money';
import { balanceReport, budgetReport, type BudgetFigures, type ReportSource } from '@counterfoil/reports';
import { alignRight } from '@counterfoil/text';
import { labelAccounts } from './account-labels';
import type { AmountDisplay } from './amounts';
import type { Settings } from './settings';

const balanceWidth = 20;
const budgetWidth = 12;
const percentWidth = 5;

export async function balanceText(
  source: ReportSource,
  settings: Settings,
  display: AmountDisplay,
): Promise<string> {
  const { accounts, total } = await balanceReport(source, { ...settings.query, empty: true });
  const rows = accounts.map((row) => ({
    ...row,
    hasOwn: row.postings > 0,
    isNotable: settings.has('empty') || row.total.some(display.shows),
  }));
  const cell = (amounts: Amount[]): string => column(display.lines(amounts), balanceWidth);
  const lines = labelAccounts(rows, settings.has('flat')).map((row) => `${cell(row.total)}  ${row.label}\n`);
  if (lines.length > 1 && !settings.has('no-total'))
    lines.push(`${'-'.repeat(balanceWidth)}\n${cell(total)}\n`);
  return lines.join('');
}

/** Actual, budgeted, the excess of the one over the other, and the share used. */
export async function budgetText(
  source: ReportSource,
  settings: Settings,
  display: AmountDisplay,
): Promise<string> {
  const { accounts, total } = await budgetReport(source, settings.query);
  const cells = ({ actual, budgeted, remaining, used }: BudgetFigures): string => {
    const figures = [actual, budgeted, remaining.map(negateAmount)].map((amounts) =>
      column(display.lines(amounts), budgetWidth),
    );
    const percent = used === null ? '0' : round(multiply(used, '100'), 0);
    return [...figures, alignRight(percent === '0' ? percent : `${percent}%`, percentWidth)].join(' ');
  };
  const rows = accounts.map((row) => ({
    ...row,
    isNotable: settings.has('empty') || [...row.actual, ...row.budgeted].some(display.shows),
  }));
  const lines = labelAccounts(rows, settings.has('flat')).map((row) => `${cells(row)}  ${row.label}\n`);
  const rule = [budgetWidth, budgetWidth, budgetWidth, percentWidth]
    .map((width) => '-'.repeat(width))
    .join(' ');
  if (lines.length > 1 && !settings.has('no-total')) lines.push(`${rule}\n${cells(total)}\n`);
  return lines.join('');
}

export function column(lines: string[], width: number): string {
  return lines.map((line) => alignRight(line, width)).join('\n');
}
