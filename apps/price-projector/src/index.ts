export * from './price-projector';
export type { PriceStore } from './tables/rows';
