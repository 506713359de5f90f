export * from './einvoice';
export * from './read';
