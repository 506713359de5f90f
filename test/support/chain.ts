// For the audit's specs. The event store's envelope is in the contract, which builds on the audit.
export { firstPreviousHash, seal, verifyLog } from '@counterfoil/event-store';
