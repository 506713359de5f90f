export * from './relay';
export * from './webhooks/destinations';
export * from './webhooks/dispatcher';
export * from './webhooks/webhook-store';
export * from './webhooks/webhooks-module';
