export * from './follower';
export * from './turns';
export * from './unavailable';
export * from './waiting';
