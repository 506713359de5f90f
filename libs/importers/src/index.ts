export type * from './einvoice/einvoice';
export * from './einvoice/read';
export * from './fingerprint';
export * from './match';
export * from './plan';
export * from './statement';
