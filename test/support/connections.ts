/** The most PostgreSQL connections that a replica opens, as docs/cluster.md states it. The failover run checks it. */
export function connectionsOf(service, poolSize) {
  const [pools, listening] = { command: [2, 0], report: [1, 2], relay: [1, 2] }[service] ?? [1, 0];
  return pools * poolSize + listening;
}
