export * from './accounts';
export * from './figures';
export * from './line';
export * from './listing';
export { isSelected } from './selection';
export * from './sorting';
export type * from './spec';
