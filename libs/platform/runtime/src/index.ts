/**
 * What a long-running process needs, whatever it talks to: following books as they grow, timeouts and retries,
 * closing what was opened, and telling a user's mistake or an outage from a bug. It uses no framework or driver,
 * so the command line can import it too.
 */
export * from './backlog';
export * from './batch-follower';
export * from './batching';
export * from './failure';
export * from './follower';
export * from './leases';
export * from './listening';
export * from './parts';
export * from './unavailable';
export * from './version';
export * from './waiting';
