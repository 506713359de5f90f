export * from './answers';
export * from './estimate-commands';
export * from './order-commands';
export * from './queries';
export * from './requests';
