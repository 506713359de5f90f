export * from './csv';
export * from './decode';
export * from './input-error';
export * from './layout';
export * from './pattern';
