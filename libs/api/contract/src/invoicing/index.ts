export * from './answers';
export * from './bill-commands';
export * from './credit-note-commands';
export * from './invoice-commands';
export * from './pricing';
export * from './queries';
export * from './requests';
