export * from './app';
export * from './auth';
export * from './book-route';
export * from './fields';
export * from './problem';
export * from './schemas';
export * from './streaming';
export * from './validation';
