export * from './chain';
export * from './copy';
export * from './event-id';
export * from './event-store';
export * from './snapshot-store';
export * from './verify';
