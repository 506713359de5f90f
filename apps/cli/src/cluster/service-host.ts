import type { AddressInfo } from 'node:net';
import { openPostgresTables } from '@counterfoil/access/postgres';
import { CommandModule } from '@counterfoil/command';
import { ReportModule } from '@counterfoil/report';
import { Unavailable } from '@counterfoil/runtime';
import { closeGracefully, createHttpApp } from '@counterfoil/service-kit';
import { Metrics, Problem, urlOf, type ErrorLog } from '@counterfoil/service-kit';
import type { Logger } from 'pino';
import { dashboardFolder } from '../dashboard';
import { explainListening } from '../listening';
import type { Parts } from '../parts';
import { openSideParts } from '../side-parts';
import { version } from '../version';
import type { ServiceName } from './service-names';
import { services } from './services';
import type { ServiceSettings } from './settings';
import { openClusterStores } from './stores';
import { describeTopics } from './topics';

/** Starts a service with its HTTP port, which has at least health and metrics. Returns its address. */
export async function startService(
  name: ServiceName,
  settings: ServiceSettings,
  parts: Parts,
  logger: Logger,
): Promise<string> {
  const { host, port } = settings;
  const log = errorLogOf(logger);
  const metrics = new Metrics();
  const stores = await openClusterStores(parts, settings.stores);
  const service = await services[name]({ ...stores, settings, parts, metrics, log });
  const { requestsPerSecond, corsOrigins } = settings.access;
  const side = await openSideParts(
    stores.eventStore,
    (schema) => openPostgresTables(stores.database, schema),
    { ...settings.access, token: settings.token },
  );
  const { access, modules: sideModules } = side;
  if (name === 'relay') parts.own(side.startWebhooks(metrics, log));
  const app = await createHttpApp({
    modules: service.modules.length === 0 ? [] : [...service.modules, ...sideModules],
    asyncApi: () => describeTopics(settings.kafka.prefix),
    ...{ access, requestsPerSecond, corsOrigins },
    dashboard: name === 'report' ? dashboardFolder : undefined,
    healthChecks: {
      postgres: { check: () => stores.database.query('SELECT') },
      ...(settings.stores.kurrentUrl && { kurrentdb: { check: () => stores.eventStore.head('') } }),
      ...service.checks,
    },
    logRequest: (request) =>
      logger[/^\/(health|metrics)/.test(request.route) ? 'debug' : 'info'](request, 'request'),
    ...{ metrics, version, log },
  });
  parts.onClose(() => closeGracefully(app, service.closing));
  await app.listen(port, host).catch((error: unknown) => {
    throw explainListening(error, host, port, 'COUNTERFOIL_PORT');
  });
  return urlOf(host, (app.getHttpServer().address() as AddressInfo).port);
}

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
