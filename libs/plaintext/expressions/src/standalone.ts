import type { IsoDate, PeriodContext } from '@counterfoil/calendar';
import type { Dialect } from '@counterfoil/ledger';
import { scanAmount } from '@counterfoil/money';
import { Display } from './display';
import type { Environment } from './environment';

export function periodContext(today: IsoDate, dialect: Dialect): PeriodContext {
  return dialect === 'ledger'
    ? { today, weekStart: 0, staggered: true }
    : { today, weekStart: 1, isCompact: true };
}

/** For a query that stands outside any journal. */
export function standaloneEnvironment(today: IsoDate, dialect: Dialect): Environment {
  const numbers = { dialect, decimalMarkOf: (): undefined => undefined };
  return {
    display: new Display(() => undefined),
    syntax: {
      ...periodContext(today, dialect),
      scanAmount: (text, offset) => scanAmount(text, offset, numbers),
    },
  };
}
