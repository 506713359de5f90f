export * from './published';
export * from './stated-party';
export * from './stated';
