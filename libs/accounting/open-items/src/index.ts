/**
 * Invoices, bills, credit notes and payments, as amounts that stay open until they are settled. One rule
 * works out what a document's accounts should hold, and each action posts the difference. Aging and party
 * statements add up those same changes.
 */
export * from './aging';
export * from './carrying-amounts';
export * from './cash-flows';
export * from './cost-of-sales';
export * from './credit-values';
export * from './deferrals';
export * from './funds';
export * from './issued';
export * from './methods';
export * from './open-items';
export * from './parts';
export * from './party-statement';
export * from './post-change';
export { openToCredit } from './resharing';
export * from './settlements';
export * from './trade';
export * from './waiting-return';
export * from './waiting-tax';
