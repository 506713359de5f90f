export * from './document-projector';
export type { RecordStore } from './tables/rows';
