import { currenciesMeantBy } from '@counterfoil/journal';
import { compareText, plural } from '@counterfoil/text';
import { balanceMismatch } from '../stated-totals';
import type { BankLine, BankStatement } from '../statement';
import { balancesAround, runningOrder, type Movement } from './running-balance';

export interface TableLine extends BankLine, Movement {
  line: number;
  account?: string;
  currency?: string;
  isBalanceOnly?: boolean;
}

function groupsOf(lines: TableLine[]): TableLine[][] {
  const groups = new Map<string, TableLine[]>();
  const written = [...new Set(lines.map(({ currency }) => currency ?? ''))].filter(Boolean);
  const codes = new Map(written.map((name) => [name, currenciesMeantBy(name)[0] ?? name]));
  const usual = new Set(codes.values()).size === 1 ? written[0] : undefined;
  for (const line of lines) {
    const currency = codes.get(line.currency || usual || '');
    const own = line.currency === currency ? line : { ...line, currency };
    const key = `${currency} ${line.account}`;
    if (!groups.get(key)?.push(own)) groups.set(key, [own]);
  }
  return [...groups.values()];
}

export const breaksIn = (lines: TableLine[]): number =>
  groupsOf(lines).reduce((count, own) => count + runningOrder(own).breaks.length, 0);

/** One statement for each account and currency, oldest line first. Balances are checked against the amounts. */
export function statementsOf(lines: TableLine[], warnings: string[]): BankStatement[] {
  if (lines.length === 0) return [{ lines: [] }];
  return groupsOf(lines).map((own) => {
    const { ordered, breaks } = runningOrder(own);
    const place = ({ anchor }: TableLine): number => (anchor === undefined ? 0 : anchor === 'start' ? -1 : 1);
    const byDate = ordered.toSorted((a, b) => place(a) - place(b) || compareText(a.date, b.date));
    const balances = balancesAround(breaks.length === 0 ? ordered : byDate);
    const statement = {
      account: own[0]?.account,
      currency: own[0]?.currency,
      ...balances,
      closingDate:
        balances.closingDate && byDate.reduce((latest, { date }) => (date > latest ? date : latest), ''),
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
    const [first] = breaks;
    const [atEnd] = first?.anchor === 'end' ? balanceMismatch(statement) : [];
    if (first !== undefined)
      warnings.unshift(
        `line ${first.line}: ${atEnd ?? `the balance does not follow from the amounts (${plural(breaks.length, 'line')} in all)`}; rows may be missing or out of order`,
      );
    return { ...statement, closingDate: statement.closingDate || undefined };
  });
}
