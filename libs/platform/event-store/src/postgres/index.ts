export * from './postgres-event-store';
export * from './postgres-snapshot-store';
