export type * from './answers';
export * from './parameters';
export * from './requests';
export * from './routes';
