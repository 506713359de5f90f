export * from './contract-summary';
export * from './estimates';
export * from './order-billing';
export * from './order-commands';
export * from './order';
export * from './pipeline';
export * from './stock-reconciliation';
