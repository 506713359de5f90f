/**
 * A control account sums up what a sub-ledger holds in detail: receivables the open invoices, inventory the stock.
 * The tie-out reads the two apart, and names each amount by which they rightly differ. The rest is unexplained.
 */
export * from './check';
export * from './logged-book';
export * from './party-accounts';
export * from './summariser';
export * from './tie-out';
export * from './watch';
