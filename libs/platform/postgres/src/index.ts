/**
 * What every PostgreSQL adapter shares: a pool whose commits wait for the disk, migrations, bulk inserts,
 * notifications and advisory locks. A failure that waiting may cure is thrown as `Unavailable`, so callers can
 * tell an outage from a fault.
 */
export * from './binary-array';
export * from './bulk';
export * from './database';
export * from './migrations';
export * from './leases';
export * from './notices';
export * from './prepared';
export * from './removals';
export * from './shares';
