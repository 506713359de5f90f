import type { IsoDate } from '@counterfoil/calendar';
import { add, isZero, subtract, type Quantity } from '@counterfoil/money';
import type { BankStatement } from './statement';

export interface Movement {
  amount: Quantity;
  /** The balance after it. */
  balance?: Quantity;
  date?: IsoDate;
}

/** The movements from oldest to newest, as their balances or else their dates show, and those that do not follow. */
export function runningOrder<Each extends Movement>(movements: Each[]): { ordered: Each[]; breaks: Each[] } {
  const tried = (ordered: Each[]): { ordered: Each[]; breaks: Each[] } => {
    let running: Quantity | undefined;
    const breaks = ordered.filter(({ amount, balance }) => {
      const expected = running && add(running, amount);
      running = balance ?? expected;
      return balance !== undefined && expected !== undefined && !isZero(subtract(balance, expected));
    });
    return { ordered, breaks };
  };
  const [first = '', last = ''] = [movements[0]?.date, movements.at(-1)?.date];
  const likely = tried(first > last ? movements.toReversed() : movements);
  if (likely.breaks.length === 0 || first !== last) return likely;
  const other = tried(movements.toReversed());
  return other.breaks.length < likely.breaks.length ? other : likely;
}

/** The balances before and after movements that are in order. */
export function balancesAround(
  ordered: Movement[],
): Pick<BankStatement, 'openingBalance' | 'closingBalance' | 'closingDate'> {
  const hasBalance = ({ balance }: Movement): boolean => balance !== undefined;
  const [firstAt, last] = [ordered.findIndex(hasBalance), ordered.findLast(hasBalance)];
  const first = ordered[firstAt]?.balance;
  if (first === undefined) return {};
  const openingBalance = ordered
    .slice(0, firstAt + 1)
    .reduce((rest, { amount }) => subtract(rest, amount), first);
  return { openingBalance, closingBalance: last?.balance, closingDate: last?.date };
}
