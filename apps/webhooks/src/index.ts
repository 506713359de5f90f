export * from './destinations';
export * from './dispatcher';
export * from './webhook-store';
export * from './webhooks-module';
