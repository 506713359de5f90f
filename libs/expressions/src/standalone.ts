import type { IsoDate } from '@counterfoil/calendar';
import type { Dialect } from '@counterfoil/ledger';
import { scanAmount } from '@counterfoil/money';
import type { ExpressionContext } from './expression-syntax';

/** Ledger's weeks start on Sunday, and hledger's on Monday. */
export const weekStarts: Record<Dialect, number> = { ledger: 0, hledger: 1 };

/** For a query that stands outside any journal. */
export function standaloneContext(today: IsoDate, dialect: Dialect): ExpressionContext {
  const syntax = { dialect, decimalMarkOf: (): undefined => undefined };
  return {
    today,
    weekStart: weekStarts[dialect],
    scanAmount: (text, offset) => scanAmount(text, offset, syntax),
  };
}
