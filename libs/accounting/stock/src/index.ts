export * from './items';
export * from './ledgers';
export * from './stock-commands';
export * from './stock-document';
export * from './stock-reports';
export * from './stock-run';
