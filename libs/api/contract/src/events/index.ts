export * from './documents';
export * from './log-lines';
export * from './topics';
