/**
 * Customers and vendors. They are master records: documents refer to them, and they post nothing themselves.
 */
export * from './parties';
