/**
 * Estimates and purchase orders, which come before invoices and bills. An approved estimate is a contract
 * that other documents are counted against. An order tracks what has been received and billed of each line.
 */
export * from './contract-summary';
export * from './estimates';
export * from './order-billing';
export * from './order-commands';
export * from './order';
export * from './pipeline';
export * from './stock-gaps';
export * from './stock-reconciliation';
