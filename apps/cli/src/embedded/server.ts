import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Access, credentialSchema, CredentialStore } from '@counterfoil/access';
import { openSqliteTables } from '@counterfoil/access/sqlite';
import { CommandModule, CommandService } from '@counterfoil/command';
import { openSqliteEventStore, openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { openSqliteReadModels } from '@counterfoil/read-models/sqlite';
import { ReportModule, ReportService } from '@counterfoil/report';
import { lagByBook } from '@counterfoil/runtime';
import {
  AccessModule,
  closeGracefully,
  createHttpApp,
  Metrics,
  urlOf,
  type ErrorLog,
} from '@counterfoil/service-kit';
import type { AccessSettings } from '../cluster/access-settings';
import { describeTopics } from '../cluster/topics';
import { Parts } from '../parts';
import { version } from '../version';
import { filesIn } from './data-folder';
import { addDemoBook } from './demo';
import type { ProjectorHost } from './projectors';

export interface ServerOptions extends AccessSettings {
  folder: string;
  host: string;
  port: number;
  token: string;
  log: ErrorLog;
  startProjectors: ProjectorHost;
  demo?: boolean;
  /** The folder of the dashboard's built files. */
  dashboard?: string;
  now?: () => Date;
  snapshotInterval?: number;
  waitMs?: number;
}

export interface EmbeddedServer {
  listeningOn: string;
  /** Where this machine reaches it, which differs if it listens on every address. */
  url: string;
  access: Access;
  close(): Promise<void>;
}

/** Every service on one port, over the SQLite files of a data folder. */
export async function startServer(options: ServerOptions): Promise<EmbeddedServer> {
  const { folder, host, log, now, snapshotInterval, waitMs } = options;
  const { oidc, requestsPerSecond, corsOrigins, dashboard } = options;
  const files = filesIn(folder);
  const parts = new Parts();
  try {
    const eventStore = parts.own(openSqliteEventStore(files.events));
    const snapshotStore = parts.own(openSqliteSnapshotStore(files.snapshots));
    const readModels = parts.own(openSqliteReadModels(files.readModels));
    parts.onClose(await options.startProjectors(folder, log));
    const commands = parts.own(new CommandService({ eventStore, snapshotStore, log, now, snapshotInterval }));
    const reports = parts.own(new ReportService({ eventStore, readModels, log, now, waitMs }));
    const store = new CredentialStore(
      parts.own(openSqliteTables(join(folder, 'access.sqlite'), credentialSchema)),
    );
    const access = new Access({ adminToken: options.token, store, oidc, now });
    const metrics = new Metrics();
    metrics.trackLag('reports', () => lagByBook(eventStore.heads(), readModels.positions()));
    const app = await createHttpApp({
      modules: [
        CommandModule.serving(commands),
        ReportModule.serving(reports),
        AccessModule.serving(access, eventStore),
      ],
      ...{ access, requestsPerSecond, corsOrigins, dashboard },
      healthChecks: {
        eventStore: { check: () => eventStore.head('') },
        readModels: { check: () => readModels.position('') },
      },
      asyncApi: () => describeTopics(),
      metrics,
      version,
      log,
    });
    parts.onClose(() => closeGracefully(app, [reports, commands]));
    await app.listen(options.port, host);
    if (options.demo) await addDemoBook(eventStore, commands);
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
