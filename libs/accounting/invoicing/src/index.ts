/**
 * The commands on invoices, bills and credit notes: drafting, pricing with discounts and tax, approval,
 * write-offs and voids. What those post is worked out by `open-items`.
 */
export * from './adjustments';
export * from './bill-order';
export * from './credit-note-commands';
export * from './crediting';
export * from './late-receipts';
export * from './opening-items';
export * from './pricing';
export * from './quoting';
export * from './terms';
export * from './trade-commands';
