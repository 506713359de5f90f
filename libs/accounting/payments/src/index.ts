/**
 * Money moving in and out. A payment or credit note is allocated to invoices or bills, and the rest is the
 * party's credit. A receipt records money that has no invoice or bill. A revaluation adjusts foreign balances
 * to a period's closing rates.
 */
export * from './allocations';
export * from './bank-accounts';
export * from './conversions';
export * from './payment-commands';
export * from './post-funds';
export * from './receipts';
export * from './revaluations';
