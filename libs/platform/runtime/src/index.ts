export * from './failure';
export * from './follower';
export * from './leases';
export * from './listening';
export * from './parts';
export * from './unavailable';
export * from './version';
export * from './waiting';
