import { Unavailable } from '@counterfoil/runtime';
import { Problem, type ErrorLog } from '@counterfoil/service-kit';
import type { Logger } from 'pino';

/** Only an error's text is logged: a driver's errors can carry their connection's settings. */
export function errorLogOf(logger: Logger): ErrorLog {
  return (error, context, requestId) => {
    const { message, stack } = error instanceof Error ? error : { message: String(error), stack: undefined };
    if (error instanceof Unavailable)
      logger.warn({ requestId, context, dependency: error.dependency }, message);
    else if (error instanceof Problem && [429, 503].includes(error.status))
      logger.warn({ requestId, context }, message);
    else logger.error({ requestId, context, stack }, message);
  };
}
