/**
 * The API, written down once. Each feature's folder declares its routes with their permissions, its requests as
 * classes and its answers as types. Validation, the controllers' and the client's types, OpenAPI and AsyncAPI all
 * follow from these declarations.
 */
export * from './access';
export * from './attachments';
export * from './audit';
export * from './banking';
export * from './books';
export * from './budgets';
export * from './common/answers';
export * from './common/document-fields';
export * from './common/moment';
export * from './common/paging';
export * from './common/value-fields';
export * from './company';
export * from './declare/fields';
export * from './declare/request-schema';
export * from './declare/route';
export * from './entries';
export * from './events';
export * from './general-ledger';
export * from './holds';
export * from './imports';
export * from './inbox';
export * from './invoicing';
export * from './live';
export * from './open-items';
export * from './operations';
export * from './orders';
export * from './parties';
export * from './payments';
export * from './records';
export * from './reports';
export * from './routes';
export * from './schedules';
export * from './statements';
export * from './stock';
export * from './tax';
export * from './tie-out';
export * from './webhooks';
