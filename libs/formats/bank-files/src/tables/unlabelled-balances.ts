/** Balances may stand among the movements under labels that are not known. Their sum gives them away. */
import { add, compare, isZero } from '@counterfoil/money';
import { totalOf } from '../stated-totals';
import type { TableLine } from './statements';

const sharedLettersMin = 4;

/** Both labels usually have the word for a balance, at their start or their end. */
function sharedPart(left: string, right: string): string | undefined {
  const [first, second] = [left.toLowerCase(), right.toLowerCase()];
  const parts = [first.slice(0, sharedLettersMin), first.slice(-sharedLettersMin)];
  return parts.find(
    (part, at) =>
      first !== second &&
      /^\p{L}+$/u.test(part) &&
      (at === 0 ? second.startsWith(part) : second.endsWith(part)),
  );
}

export function withUnlabelledBalances(lines: TableLine[], warnings: string[]): TableLine[] {
  const [top, bottom, between] = [lines[0], lines.at(-1), lines.slice(1, -1)];
  if (
    top === undefined ||
    bottom === undefined ||
    between.length < 2 ||
    lines.some(({ balance }) => balance !== undefined)
  )
    return lines;
  const [first, last] = top.date > bottom.date ? [bottom, top] : [top, bottom];
  const moved = totalOf({ lines: between });
  if (isZero(moved) || compare(add(first.amount, moved), last.amount) !== 0) return lines;
  const shared = sharedPart(first.description, last.description);
  const isSure =
    shared !== undefined && !between.some(({ description }) => description.toLowerCase().includes(shared));
  const cause = `lines ${first.line} and ${last.line} differ by the sum of the rows between them`;
  warnings.push(
    isSure
      ? `${cause}, so they are taken for the opening and closing balances`
      : `${cause}; if they are balances, remove them`,
  );
  if (!isSure) return lines;
  const asBalance = (line: TableLine, anchor: 'start' | 'end'): TableLine => ({
    ...line,
    anchor,
    amount: '0',
    balance: line.amount,
    isBalanceOnly: true,
  });
  return [asBalance(first, 'start'), ...between, asBalance(last, 'end')];
}
