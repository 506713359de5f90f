export * from './tax-codes';
export * from './tax-report';
