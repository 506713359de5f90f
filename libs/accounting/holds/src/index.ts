/**
 * A hold is an entry that may be posted later. While it is open, it counts against the floors and ceilings of its
 * accounts and in no balance. It ends once: captured in whole or part, released, or expired.
 */
export * from './available';
export * from './holding';
export * from './records';
