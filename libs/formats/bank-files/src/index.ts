export * from './doubt';
export * from './read';
export * from './statement';
export * from './table-with-rules';
