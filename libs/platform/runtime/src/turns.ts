/**
 * Runs work while no other replica runs work of the same name. Turns only save wasted effort and keep one
 * replica from starving another: they can be lost or skipped, so correctness must never rest on them.
 */
export type InTurn = <Result>(name: string, work: () => Promise<Result>) => Promise<Result>;
