export * from './checkpoints';
export * from './examine';
export * from './keys';
export * from './trial-balance';
