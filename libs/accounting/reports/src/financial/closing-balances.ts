import { addDays } from '@counterfoil/calendar';
import {
  isDebitNormal,
  isResult,
  retainedEarningsOf,
  type Catalog,
  type OpeningBalances,
} from '@counterfoil/ledger';
import { negate } from '@counterfoil/money';
import type { BookFigures } from './figures';
import { Sheet } from './sheet';

/** At cost, with all earnings retained, in the form that another book takes as its opening balances. */
export function closingBalances(figures: BookFigures, currency: string, catalog: Catalog): OpeningBalances {
  const retained = retainedEarningsOf(catalog);
  const cells = figures.cells.map((cell) => (isResult(cell.role) ? { ...cell, account: retained } : cell));
  const lines = new Sheet([{ ...figures, cells }]).accounts(() => true);
  const balances = lines.map(
    ({ account, values: [value = '0'] }) =>
      [account, isDebitNormal(account, catalog) ? value : negate(value)] as const,
  );
  return { date: addDays(figures.to, 1), currency, balances: Object.fromEntries(balances) };
}
