import type { IsoDate } from '@counterfoil/calendar';
import { add, isZero, subtract, type Quantity } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import type { BankStatement } from '../statement';

export interface Movement {
  amount: Quantity;
  /** The balance after it. */
  balance?: Quantity;
  date: IsoDate;
  /** A balance that comes before or after all movements, wherever its row stands. */
  anchor?: 'start' | 'end';
  /** It counts only if it moved the balance. */
  isDoubtful?: boolean;
}

export interface Run<Each> {
  /** From oldest to newest. */
  ordered: Each[];
  /** How many balances follow from the amounts. */
  holds: number;
  /** Those whose balance does not. */
  breaks: Each[];
  /** The doubtful ones that moved the balance. */
  counted: Set<Each>;
}

const equals = (left: Quantity, right: Quantity): boolean => left === right || isZero(subtract(left, right));

function followed<Each extends Movement>(ordered: Each[]): Run<Each> {
  const run: Run<Each> = { ordered, holds: 0, breaks: [], counted: new Set() };
  let running: Quantity | undefined;
  let hasMoved = false;
  let waiting: Each[] = [];
  for (const movement of ordered) {
    const { amount, balance, isDoubtful } = movement;
    const expected = running && add(running, amount);
    if (isDoubtful && balance === undefined) waiting.push(movement);
    else if (isDoubtful) {
      if (expected === undefined || balance === undefined || isZero(amount) || !equals(expected, balance))
        continue;
      run.counted.add(movement);
      [running, hasMoved] = [balance, false];
      run.holds++;
    } else if (balance === undefined) [running, hasMoved] = [expected, hasMoved || !isZero(amount)];
    else {
      if (expected !== undefined && equals(expected, balance))
        run.holds += hasMoved || !isZero(amount) ? 1 : 0;
      else if (
        expected !== undefined &&
        equals(
          waiting.reduce((sum, each) => add(sum, each.amount), expected),
          balance,
        )
      ) {
        for (const each of waiting) run.counted.add(each);
        run.holds++;
      } else if (expected !== undefined) run.breaks.push(movement);
      [running, hasMoved, waiting] = [balance, false, []];
    }
  }
  return run;
}

/** Puts movements in the order that their dates allow and their balances suit best. */
export function runningOrder<Each extends Movement>(movements: Each[]): Run<Each> {
  const [start, end] = (['start', 'end'] as const).map((at) =>
    movements.filter(({ anchor }) => anchor === at),
  ) as [Each[], Each[]];
  const asWritten = movements.filter(({ anchor }) => anchor === undefined);
  const isSure = ({ isDoubtful }: Each): boolean => !isDoubtful;
  const [first = '', last = ''] = [asWritten.find(isSure)?.date, asWritten.findLast(isSure)?.date];
  const [likely, other] =
    first > last ? [asWritten.toReversed(), asWritten] : [asWritten, asWritten.toReversed()];
  const tried = (order: Each[]): Run<Each> => followed([...start, ...order, ...end]);
  let best = tried(likely);
  // Some files list the days in one direction, and the rows of a day in the other.
  for (const order of [other, likely]) {
    if (best.breaks.length === 0) break;
    const run = tried(order.toSorted((a, b) => compareText(a.date, b.date)));
    if (run.breaks.length < best.breaks.length) best = run;
  }
  return best;
}

/** The balances before and after movements that are in order. */
export function balancesAround(
  ordered: (Movement & { isBalanceOnly?: boolean })[],
): Pick<BankStatement, 'openingBalance' | 'closingBalance' | 'closingDate'> {
  const hasBalance = ({ balance }: Movement): boolean => balance !== undefined;
  const [firstAt, lastAt] = [ordered.findIndex(hasBalance), ordered.findLastIndex(hasBalance)];
  const [first, last] = [ordered[firstAt]?.balance, ordered[lastAt]?.balance];
  if (first === undefined || last === undefined) return {};
  const openingBalance = ordered
    .slice(0, firstAt + 1)
    .reduce((rest, { amount }) => subtract(rest, amount), first);
  if (ordered[lastAt]?.anchor === 'start' && lastAt < ordered.length - 1) return { openingBalance };
  const closingBalance = ordered.slice(lastAt + 1).reduce((sum, { amount }) => add(sum, amount), last);
  return { openingBalance, closingBalance, closingDate: ordered.at(-1)?.date };
}
