import { withTimeout } from '@counterfoil/runtime';
import { Controller, Get, Inject } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { Problem } from './problem';
import { objectSchema, textSchema } from './schemas';

/** By the name of what it checks. A check throws if that cannot be used. */
export type HealthChecks = Record<string, { check: () => Promise<unknown>; isOptional?: boolean }>;

interface Readiness {
  status: 'ok' | 'degraded';
  checks: Record<string, 'up' | 'down'>;
}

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

@Controller('health')
@ApiTags('Operations')
export class HealthController {
  constructor(@Inject(HEALTH_CHECKS) private readonly checks: HealthChecks) {}

  @Get('live')
  @ApiOperation({ summary: 'Whether the process answers' })
  @ApiOkResponse({ schema: objectSchema({ status: textSchema }) })
  live(): { status: string } {
    return { status: 'ok' };
  }

  @Get('ready')
  @ApiOperation({
    summary: 'Whether what it depends on can be used; "degraded" if it can do without the rest',
  })
  @ApiOkResponse({
    schema: objectSchema({
      status: textSchema,
      checks: { type: 'object', additionalProperties: textSchema },
    }),
  })
  async ready(): Promise<Readiness> {
    const checks = await runChecks(this.checks);
    const down = Object.keys(checks).filter((name) => checks[name] === 'down');
    if (down.some((name) => !this.checks[name]?.isOptional))
      throw new Problem(503, 'not_ready', `${down.join(', ')} cannot be used`, { checks });
    return { status: down.length === 0 ? 'ok' : 'degraded', checks };
  }
}
