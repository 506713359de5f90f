export * from './projectors';
export * from './server';
export type { ServerOptions } from './server-options';
