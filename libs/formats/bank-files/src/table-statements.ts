import { currenciesMeantBy } from '@counterfoil/journal';
import { isNegative, negate, type Quantity } from '@counterfoil/money';
import { compareText, InputError, plural } from '@counterfoil/text';
import { balancesAround, runningOrder } from './running-balance';
import type { BankLine, BankStatement } from './statement';

export interface TableLine extends BankLine {
  line: number;
  currency?: string;
  balance?: Quantity;
  fee?: Quantity;
  isBalanceOnly?: true;
}

/** One statement for each currency, oldest line first. Running balances are checked against the amounts. */
export function statementsOf(lines: TableLine[], warnings: string[]): BankStatement[] {
  const groups = new Map<string, TableLine[]>();
  const written = [...new Set(lines.map(({ currency }) => currency ?? ''))].filter(Boolean);
  const codes = new Map(written.map((name) => [name, currenciesMeantBy(name)[0] ?? name]));
  const usual = new Set(codes.values()).size === 1 ? written[0] : undefined;
  for (const line of lines) {
    const code = codes.get(line.currency || usual || '') ?? '';
    if (!groups.has(code)) groups.set(code, []);
    groups.get(code)?.push(line);
  }
  if (groups.size === 0) return [{ lines: [] }];
  return [...groups].map(([code, own]) => {
    const { ordered, breaks } = runningOrder(own);
    if (breaks[0] !== undefined) warnings.push(explained(ordered, breaks[0], breaks.length));
    const byDate = ordered.toSorted((a, b) => compareText(a.date, b.date));
    return {
      currency: code || undefined,
      ...balancesAround(breaks.length === 0 ? ordered : byDate),
      lines: byDate
        .filter(({ isBalanceOnly }) => !isBalanceOnly)
        .map(({ date, amount, description, id, name, parts }) => ({
          date,
          amount,
          description,
          id,
          name,
          parts,
        })),
    };
  });
}

function explained(ordered: TableLine[], first: TableLine, count: number): string {
  const turned = (which: (line: TableLine) => boolean): number =>
    runningOrder(ordered.map((line) => (which(line) ? { ...line, amount: negate(line.amount) } : line)))
      .breaks.length;
  if (turned(() => true) === 0)
    return 'the balance moves against the amounts; if money out is positive in this file, give --negate';
  const broken = new Set(runningOrder(ordered).breaks);
  if (!ordered.some(({ amount }) => isNegative(amount)) && turned((line) => broken.has(line)) === 0)
    throw new InputError(
      `line ${first.line}: the balance falls by this amount, but nothing marks it as money out; write a rules file that gives it its sign`,
    );
  return `line ${first.line}: the balance does not follow from the amounts (${plural(count, 'line')} in all); rows may be missing or out of order`;
}
