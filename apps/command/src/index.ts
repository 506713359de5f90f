export * from './banking/upload-reader';
export * from './command-module';
export * from './command-service';
export * from './inbox/inbox-consumer';
export { fillDemo } from './demo/fill-demo';
export * from './schedules/scheduler';
export { HoldExpiry } from './holds/hold-expiry';
