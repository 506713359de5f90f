export * from './answers';
export * from './hledger-answers';
export * from './requests';
export * from './routes';
