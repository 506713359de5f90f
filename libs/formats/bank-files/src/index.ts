export * from './doubt';
export * from './read';
export { totalOf } from './stated-totals';
export * from './statement';
