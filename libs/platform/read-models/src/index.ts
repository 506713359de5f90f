export * from './projector';
export * from './read-models';
export * from './rows';
export * from './stores';
export * from './sql/audit-queries';
