/**
 * Tax codes, the tax that they give on documents and entries, the report that accounts for every posting to a
 * tax account, and the filing of returns.
 */
export * from './assessment';
export * from './coded-amounts';
export * from './coded-entries';
export * from './stated-tax';
export * from './summed-items';
export * from './tax-accounts';
export * from './tax-codes';
export * from './tax-items';
export * from './tax-lines';
export * from './tax-report';
export * from './tax-returns';
