export * from './derived';
export * from './kinds';
export * from './presented';
