export * from './change-signal';
export * from './file-lock';
export * from './open';
