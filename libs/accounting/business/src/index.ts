export * from './derived';
export * from './kinds';
export * from './presented';
export type * from './record-types';
