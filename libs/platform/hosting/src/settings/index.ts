export * from './access-settings';
export * from './service-settings';
export * from './tracing-settings';
