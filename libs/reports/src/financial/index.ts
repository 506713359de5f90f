export * from './closing-balances';
export * from './flow-traits';
export * from './figures';
export { ratioNames } from './ratios';
export * from './sheet';
export * from './statement';
export * from './digest';
export * from './drill';
export * from './trend';
