/**
 * What a company starts its books from: the standard chart of accounts, and charts as files. The rules that a
 * posting must pass (roles, locks, closing, drafts) are in the ledger's `company` folder, because `decide` needs them.
 */
export * from './chart-file';
export * from './default-chart';
