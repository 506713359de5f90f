export * from './postgres-projection-stores';
export * from './postgres-read-models';
