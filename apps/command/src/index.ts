export * from './command-module';
export * from './command-service';
export * from './inbox/inbox-consumer';
export { inboxSchemas } from './inbox/message-types';
export { fillDemo } from './demo/fill-demo';
