/** What the balance projector and the report queries must agree on, beside the columns in `sql/tables.ts`. */
import type { IsoDate } from '@counterfoil/calendar';
import type { CatalogChange } from '@counterfoil/ledger';
import type { Series } from '@counterfoil/reports';

/** The names that other rows refer to. A series' id is its index. */
export interface Dictionary {
  catalog: { since: number; change: CatalogChange }[];
  series: { since: number; id: number; series: Series }[];
}

export const yearPeriod = (date: IsoDate): string => `Y${date.slice(0, 4)}`;
export const monthPeriod = (date: IsoDate): string => `M${date.slice(0, 7)}`;

/** Each posting is totalled into its year and its month. */
export function totalPeriodsOf(date: IsoDate): string[] {
  return [yearPeriod(date), monthPeriod(date)];
}
