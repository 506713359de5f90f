import { isZero } from '@counterfoil/money';
import type { TieOut, TieOutCheck } from '@counterfoil/tie-out';
import { figuresTable, printable } from '../figures-table';

export function describeTieOut({ position, date, currency, checks, warnings }: TieOut): string {
  const heading = `Tie-out on ${date}${currency && ` in ${currency}`}, at position ${position}`;
  return `${printable(heading)}\n${describeChecks(checks)}${describeWarnings(warnings)}`;
}

export function describeChecks(checks: TieOutCheck[]): string {
  const rows = checks.flatMap(({ name, basis, detail, items, unexplained, ledger }) => [
    [''],
    [name],
    [`  ${basis}`, detail],
    ...items.map(({ reason, amount }) => [`  ${reason}`, amount]),
    ...(isZero(unexplained) ? [] : [['  UNEXPLAINED', unexplained]]),
    ['  In the ledger', ledger],
  ]);
  const corrections = checks.flatMap(({ name, corrections: own = [] }) =>
    own.map(({ reason, path, body }) =>
      ['', `${name}: ${reason}. To correct it, POST this to ${path}:`, `  ${JSON.stringify(body)}`, '']
        .map(printable)
        .join('\n'),
    ),
  );
  return figuresTable(rows) + corrections.join('');
}

export const describeWarnings = (warnings: string[]): string =>
  warnings.map((warning) => `\nwarning: ${printable(warning)}\n`).join('');
