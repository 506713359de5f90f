export * from './relay';
export * from './webhooks/dispatcher';
export * from './webhooks/start-webhooks';
