export * from './currencies';
export * from './dates';
export * from './numbers';
export * from './rows';
