/**
 * What every HTTP service shares. `createHttpApp` puts a service's Nest modules behind one gate that checks
 * tokens and permissions, bounds and validates bodies, and answers each failure as RFC 9457 problem details. It
 * also serves health, metrics, the API's description and the dashboard's files.
 */
export * from './access/access-module';
export * from './access/book-head';
export * from './app';
export * from './auth';
export type { BodyLimits } from './body-budget';
export * from './book-name';
export type { HealthChecks } from './health';
export { parseJson } from './json-body';
export * from './listen';
export * from './metrics';
export * from './problem';
export * from './problem-filter';
export { traceparentOf } from './request-traces';
export type { RequestLog } from './requests';
export * from './route';
export * from './streaming';
export * from './validation';
