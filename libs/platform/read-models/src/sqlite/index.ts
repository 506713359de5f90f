export * from './projection-file';
export * from './sqlite-read-models';
