/** Compares a statement's lines with the balances and totals that the bank states beside them. */
import {
  absolute,
  add,
  compare,
  isNegative,
  isZero,
  Sum,
  withPlaces,
  type Quantity,
} from '@counterfoil/money';
import type { BankLine, BankStatement } from './statement';

export interface StatedTotals {
  in?: Quantity;
  out?: Quantity;
}

export function totalOf({ lines }: { lines: Pick<BankLine, 'amount'>[] }): Quantity {
  return withPlaces(lines.reduce((sum, { amount }) => sum.add(amount), new Sum()).quantity, 2);
}

export function balanceMismatch(statement: BankStatement): string[] {
  const { openingBalance, closingBalance } = statement;
  if (openingBalance === undefined || closingBalance === undefined) return [];
  const expected = add(openingBalance, totalOf(statement));
  if (compare(expected, closingBalance) === 0) return [];
  return [
    `the opening balance and the lines come to ${expected}, but the closing balance is ${closingBalance}`,
  ];
}

export function totalsMismatch(lines: Pick<BankLine, 'amount'>[], stated: StatedTotals): string[] {
  return (['in', 'out'] as const).flatMap((side) => {
    const own = lines.filter(({ amount }) => isNegative(amount) === (side === 'out'));
    const [found, total] = [absolute(totalOf({ lines: own })), stated[side]];
    return total === undefined || compare(found, absolute(total)) === 0
      ? []
      : `the lines have ${found} of money ${side}, but the bank's total is ${withPlaces(absolute(total), 2)}`;
  });
}

/** Whether the bank's own figures show that money moved. */
export function showsMovements(
  { openingBalance, closingBalance }: BankStatement,
  stated: StatedTotals = {},
): boolean {
  const differ = openingBalance && closingBalance && compare(openingBalance, closingBalance) !== 0;
  return differ === true || !isZero(stated.in ?? '0') || !isZero(stated.out ?? '0');
}
