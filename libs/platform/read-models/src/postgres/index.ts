export * from './endings';
export * from './postgres-projection-store';
export * from './postgres-read-models';
export * from './snapshots';
