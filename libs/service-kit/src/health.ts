import { Controller, Get, Inject } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { Problem } from './problem';
import { objectSchema, textSchema } from './schemas';

/** By the name of what it checks. A check throws if that cannot be used. */
export type HealthChecks = Record<string, () => Promise<unknown>>;

export const HEALTH_CHECKS = Symbol('health checks');

const healthy = { schema: objectSchema({ status: textSchema }) };

@Controller('health')
@ApiTags('Operations')
export class HealthController {
  constructor(@Inject(HEALTH_CHECKS) private readonly checks: HealthChecks) {}

  @Get('live')
  @ApiOperation({ summary: 'Whether the process answers' })
  @ApiOkResponse(healthy)
  live(): { status: string } {
    return { status: 'ok' };
  }

  @Get('ready')
  @ApiOperation({ summary: 'Whether its stores can be used' })
  @ApiOkResponse(healthy)
  async ready(): Promise<{ status: string }> {
    for (const [name, check] of Object.entries(this.checks)) {
      await check().catch(() => Promise.reject(new Problem(503, 'not_ready', `${name} cannot be used`)));
    }
    return { status: 'ok' };
  }
}
