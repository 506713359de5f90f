export * from './adjustments';
export * from './bill-order';
export * from './credit-note-commands';
export * from './crediting';
export * from './pricing';
export * from './terms';
export * from './trade-commands';
