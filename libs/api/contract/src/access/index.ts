export type * from './answers';
export * from './requests';
export * from './roles';
export * from './routes';
