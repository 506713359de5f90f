export * from './access-settings';
export * from './service-settings';
