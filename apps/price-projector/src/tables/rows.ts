import type { ProjectionStore, ProjectionTables } from '@counterfoil/read-models';
import type { BookPrice } from '@counterfoil/reports';

export const priceTables: ProjectionTables = { name: 'prices', tables: ['price_pairs', 'prices'] };

export interface PriceChanges {
  added: BookPrice[];
  /** Ends the prices that the event at `position` gave. */
  withdrawn: { position: number; until: number }[];
}

export type PriceStore = ProjectionStore<PriceChanges>;
