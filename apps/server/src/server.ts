import type { AddressInfo } from 'node:net';
import { Access } from '@counterfoil/access';
import { CommandService, HoldExpiry, Scheduler } from '@counterfoil/command';
import { ReportService } from '@counterfoil/report';
import { defaultTopicPrefix } from '@counterfoil/messaging';
import { Parts, version } from '@counterfoil/runtime';
import { closeGracefully, createHttpApp, urlOf } from '@counterfoil/service-kit';
import { AppModule } from './app-module';
import { addDemoBook } from './demo';
import { openFolderStores } from './folder-stores';
import { healthChecksOf, metricsOf } from './health';
import type { ServerOptions } from './server-options';

export interface EmbeddedServer {
  listeningOn: string;
  /** Where this machine reaches it, which differs if it listens on every address. */
  url: string;
  access: Access;
  close(): Promise<void>;
}

/** Every service on one port, over the SQLite files of a data folder. */
export async function startServer(options: ServerOptions): Promise<EmbeddedServer> {
  const { host, token, oidc, now, requestsPerSecond, corsOrigins, bodyLimits, dashboard } = options;
  const parts = new Parts();
  try {
    const stores = await openFolderStores(parts, options);
    const access = new Access({ adminToken: token, store: stores.credentials, oidc, now });
    const metrics = metricsOf(stores);
    const log = metrics.watching(options.log);
    const app = await createHttpApp({
      modules: [AppModule.forRoot(stores, { ...options, log }, { parts, access, metrics })],
      ...{ access, requestsPerSecond, corsOrigins, bodyLimits, dashboard },
      healthChecks: healthChecksOf(stores),
      topicPrefix: defaultTopicPrefix,
      ...{ metrics, version, log },
    });
    const [commands, reports] = [app.get(CommandService), app.get(ReportService)];
    parts.onClose(() => closeGracefully(app, [app.get(Scheduler), app.get(HoldExpiry), reports, commands]));
    await app.listen(options.port, host);
    if (options.demo) await addDemoBook(stores.eventStore, commands);
    const address = (name: string): string =>
      urlOf(name, (app.getHttpServer().address() as AddressInfo).port);
    return {
      listeningOn: address(host),
      url: address(['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host),
      access,
      close: () => parts.close(),
    };
  } catch (error) {
    await parts.close();
    throw error;
  }
}
