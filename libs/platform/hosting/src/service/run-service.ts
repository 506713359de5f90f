import { backOff, Parts, reportFailure, Unavailable, UserError } from '@counterfoil/runtime';
import { InputError } from '@counterfoil/text';
import { startTracing } from '@counterfoil/tracing';
import { pino, stdTimeFunctions } from 'pino';
import { readServiceSettings } from '../settings';
import { errorLogOf } from './error-log';
import { startService, type Service } from './start-service';

/** Under the 30 seconds that Kubernetes allows by default. */
const shutdownMsMax = 25_000;

/** Runs a service as this process, until a signal stops it. */
export function runService(service: Service): void {
  runUntilStopped(service).catch(reportFailure);
}

async function runUntilStopped(service: Service): Promise<void> {
  const settings = readServiceSettings(process.env);
  const logger = pino({
    level: settings.logLevel,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  }).child({ service: service.name });
  const log = errorLogOf(logger);
  for (const warning of settings.warnings) logger.warn(warning);
  process.on('uncaughtException', (error) => {
    log(error, 'the service crashed');
    process.exit(1);
  });

  const stopping = new AbortController();
  const stopped = new Promise((resolve) => stopping.signal.addEventListener('abort', resolve));
  const stop = (): void => {
    process.off('SIGINT', stop).off('SIGTERM', stop);
    logger.info('stopping');
    stopping.abort();
    setTimeout(() => {
      logger.error(`gave up stopping gracefully after ${shutdownMsMax} ms`);
      process.exit(1);
    }, shutdownMsMax);
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);

  const stopTracing = await startTracing(service.name, settings.tracing, log);
  // Services and their database may start in any order.
  for (let failures = 0; !stopping.signal.aborted; failures++) {
    const parts = new Parts();
    try {
      logger.info(`listening on ${await startService(service, settings, parts, logger)}`);
      await stopped;
    } catch (error) {
      if (error instanceof UserError || error instanceof InputError) logger.error(error.message);
      else log(error, 'starting');
      if (!(error instanceof Unavailable)) process.exit(1);
      await backOff(failures, stopping.signal);
    } finally {
      await parts.close();
    }
  }
  await stopTracing();
  logger.info('stopped');
  // The drivers can keep sockets and timers of their own for a while.
  process.exit(0);
}
