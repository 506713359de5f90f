import { operationRoutes as routes, type Liveness, type Readiness } from '@counterfoil/contract';
import { withTimeout } from '@counterfoil/runtime';
import { Controller, Inject } from '@nestjs/common';
import { Problem } from './problem';
import { Route } from './route';

/** By the name of what it checks. A check throws if that cannot be used. */
export type HealthChecks = Record<string, { check: () => Promise<unknown>; isOptional?: boolean }>;

export const HEALTH_CHECKS = Symbol('health checks');

const checkTimeoutMs = 3_000;

export async function runChecks(checks: HealthChecks): Promise<Readiness['checks']> {
  const states = Object.entries(checks).map(([name, { check }]) =>
    withTimeout(name, checkTimeoutMs, check()).then(
      () => [name, 'up'] as const,
      () => [name, 'down'] as const,
    ),
  );
  return Object.fromEntries(await Promise.all(states));
}

@Controller()
export class HealthController {
  constructor(@Inject(HEALTH_CHECKS) private readonly checks: HealthChecks) {}

  @Route(routes.getLiveness)
  getLiveness(): Liveness {
    return { status: 'ok' };
  }

  @Route(routes.getReadiness)
  async getReadiness(): Promise<Readiness> {
    const checks = await runChecks(this.checks);
    const down = Object.keys(checks).filter((name) => checks[name] === 'down');
    if (down.some((name) => !this.checks[name]?.isOptional))
      throw new Problem(503, 'not_ready', `${down.join(', ')} cannot be used`, { checks });
    return { status: down.length === 0 ? 'ok' : 'degraded', checks };
  }
}
