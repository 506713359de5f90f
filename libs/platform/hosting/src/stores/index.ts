export * from './cluster-stores';
export * from './log-home';
