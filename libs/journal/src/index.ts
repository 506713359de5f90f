export * from './files';
export * from './journal';
export * from './journal-error';
export * from './print';
export * from './read';
