export { Commodities } from './commodities';
export * from './files';
export * from './journal';
export * from './journal-error';
export * from './print';
export * from './read';
export * from './settings';
export * from './source-text';
