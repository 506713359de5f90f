/**
 * Runs work under a named lease, so that no other replica runs work of that name at the same time. A lease only
 * saves wasted effort and keeps one replica from starving another. It can be lost or skipped, so correctness
 * must never rest on it.
 */
export interface WithLease {
  <Result>(name: string, work: () => Promise<Result>): Promise<Result>;
  /** Whether anyone holds it or waits for it. Many questions share one trip, so the answer may take a moment. */
  isWanted(name: string): Promise<boolean>;
}
