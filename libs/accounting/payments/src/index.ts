export * from './allocations';
export * from './bank-accounts';
export * from './payment-commands';
export * from './post-funds';
export * from './receipts';
export * from './revaluations';
