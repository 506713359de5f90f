/**
 * Tax codes, with their rates over time and their treatment, and the tax report. The report adds up the tax
 * that documents recorded, by code.
 */
export * from './assessment';
export * from './stated-tax';
export * from './tax-codes';
export * from './tax-report';
