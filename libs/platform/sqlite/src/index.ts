export * from './change-signal';
export * from './damage-signal';
export * from './file-lock';
export * from './open';
