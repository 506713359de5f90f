export * from './log-lines';
export * from './topics';
