export * from './fingerprint';
export * from './match';
export * from './plan';
export * from './statement';
