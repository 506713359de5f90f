export * from './binary-array';
export * from './bulk';
export * from './database';
export * from './migrations';
export * from './leases';
