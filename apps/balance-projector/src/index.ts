export * from './balance-projector';
export type { BalanceStore } from './tables/rows';
