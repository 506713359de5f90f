import type { AddressInfo } from 'node:net';
import { Access, credentialSchema, CredentialStore } from '@counterfoil/access';
import { openPostgresTables } from '@counterfoil/access/postgres';
import { Postgres } from '@counterfoil/postgres';
import { explainListening, Parts, version } from '@counterfoil/runtime';
import { closeGracefully, createHttpApp, EVENT_STORE, Metrics, urlOf } from '@counterfoil/service-kit';
import { Module, type Type } from '@nestjs/common';
import type { Logger } from 'pino';
import type { ServiceSettings } from '../settings';
import { openClusterStores } from '../stores';
import { errorLogOf } from './error-log';
import { ERROR_LOG, Health, SERVICE_SETTINGS, Shutdown } from './injectables';

export interface Service {
  name: string;
  module: Type;
  /** The folder of the dashboard's built files, if this service serves them. */
  dashboard?: string;
}

@Module({})
class HostModule {}

/** Starts a service with its HTTP port, which has at least health and metrics. Returns its address. */
export async function startService(
  { module, dashboard }: Service,
  settings: ServiceSettings,
  parts: Parts,
  logger: Logger,
): Promise<string> {
  const { host, port } = settings;
  const { oidc, requestsPerSecond, corsOrigins } = settings.access;
  const { database, eventStore } = await openClusterStores(parts, settings.stores);
  const store = new CredentialStore(await openPostgresTables(database, credentialSchema));
  const access = new Access({ adminToken: settings.token, store, oidc });
  const [metrics, shutdown] = [new Metrics(), new Shutdown()];
  const log = metrics.watching(errorLogOf(logger));
  const health = new Health({
    postgres: { check: () => database.query('SELECT') },
    ...(settings.stores.kurrentUrl && { kurrentdb: { check: () => eventStore.head('') } }),
  });
  const providers = [
    { provide: Access, useValue: access },
    { provide: ERROR_LOG, useValue: log },
    { provide: EVENT_STORE, useValue: eventStore },
    { provide: Health, useValue: health },
    { provide: Metrics, useValue: metrics },
    { provide: Parts, useValue: parts },
    { provide: Postgres, useValue: database },
    { provide: SERVICE_SETTINGS, useValue: settings },
    { provide: Shutdown, useValue: shutdown },
  ];
  const app = await createHttpApp({
    modules: [{ module: HostModule, global: true, imports: [module], providers, exports: providers }],
    topicPrefix: settings.kafka.prefix,
    ...{ access, requestsPerSecond, corsOrigins, dashboard },
    healthChecks: health.checks,
    logRequest: (request) =>
      logger[/^\/(health|metrics)/.test(request.route) ? 'debug' : 'info'](request, 'request'),
    ...{ metrics, version, log },
  });
  parts.onClose(() => closeGracefully(app, shutdown.closing));
  await app.listen(port, host).catch((error: unknown) => {
    throw explainListening(error, host, port, 'COUNTERFOIL_PORT');
  });
  return urlOf(host, (app.getHttpServer().address() as AddressInfo).port);
}
