export * from './balance-changes';
export * from './projection-store';
export * from './projector';
export * from './read-models';
export * from './rows';
export * from './sql/audit-queries';
export { readWholeDictionary } from './sql/dictionary';
export type { Tables } from './sql/tables';
