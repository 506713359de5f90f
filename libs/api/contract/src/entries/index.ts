export * from './answers';
export * from './hledger-requests';
export * from './requests';
export * from './routes';
