/**
 * A bank account in a foreign currency carries its money at the average value at which it came in. Whatever
 * a command does to such an account, or behind a revaluation, the exchange differences are posted with it.
 */
export * from './bank-check';
export * from './carried-value';
export * from './follow-up';
export * from './movements';
