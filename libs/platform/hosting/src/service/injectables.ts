/** What a service's module can inject, beside `Access`, `EVENT_STORE`, `Metrics`, `Parts` and `Postgres`. */
import type { HealthChecks } from '@counterfoil/service-kit';

export const SERVICE_SETTINGS = Symbol('service settings');
export const ERROR_LOG = Symbol('error log');

/** The checks behind `/health/ready`. Those of the stores are there from the start, and a service adds its own. */
export class Health {
  constructor(readonly checks: HealthChecks) {}

  add(checks: HealthChecks): void {
    Object.assign(this.checks, checks);
  }
}

/** What is closed while the last requests finish, because they wait for it: live streams and imports. */
export class Shutdown {
  readonly closing: { close(): Promise<void> }[] = [];

  closeWithRequests<Part extends { close(): Promise<void> }>(part: Part): Part {
    this.closing.push(part);
    return part;
  }
}
