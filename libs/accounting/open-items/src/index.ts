export * from './aging';
export * from './carrying-amounts';
export * from './funds';
export * from './parts';
export * from './party-statement';
export * from './post-change';
export * from './settlements';
export * from './trade';
