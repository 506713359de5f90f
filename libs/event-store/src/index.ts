export * from './chain';
export * from './event-id';
export * from './event-store';
export * from './snapshot-store';
export * from './verify';
