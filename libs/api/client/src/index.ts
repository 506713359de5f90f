export type * from './argument-types';
export * from './client';
export type * from './endpoints';
export * from './errors';
export type * from './wire';
export * from './business-client';
export * from './bank-client';
export * from './audit-client';
export * from './access-client';
