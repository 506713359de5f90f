export * from './sqlite-projection-stores';
export * from './sqlite-read-models';
