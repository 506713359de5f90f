/**
 * What every SQLite adapter shares. A file is either durable, synced at each commit, or disposable, made again
 * from the log when it is damaged or outdated. SQLite has no notifications, so threads tell each other of changes
 * and damage through the signals here.
 */
export * from './change-signal';
export * from './damage-signal';
export * from './file-lock';
export * from './open';
