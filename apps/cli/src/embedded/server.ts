import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Access } from '@counterfoil/access';
import { openSqliteTables } from '@counterfoil/access/sqlite';
import { CommandModule, CommandService } from '@counterfoil/command';
import { openSqliteEventStore } from '@counterfoil/event-store/sqlite';
import { openSqliteRefusedMessages } from '@counterfoil/messaging/sqlite';
import { ReportModule, ReportService } from '@counterfoil/report';
import { lagByBook } from '@counterfoil/runtime';
import { closeGracefully, createHttpApp, Metrics, urlOf, type ErrorLog } from '@counterfoil/service-kit';
import { describeTopics } from '../cluster/topics';
import { Parts } from '../parts';
import { openSideParts, type SideOptions } from '../side-parts';
import { version } from '../version';
import { filesIn } from './data-folder';
import { addDemoBook } from './demo';
import { openDerivedFiles } from './derived-files';
import type { ProjectorHost } from './projectors';

export interface ServerOptions extends SideOptions {
  folder: string;
  host: string;
  port: number;
  log: ErrorLog;
  startProjectors: ProjectorHost;
  demo?: boolean;
  /** The folder of the dashboard's built files. */
  dashboard?: string;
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
  const { requestsPerSecond, corsOrigins, dashboard } = options;
  const files = filesIn(folder);
  const parts = new Parts();
  try {
    const eventStore = parts.own(openSqliteEventStore(files.events));
    const { snapshotStore, readModels } = await openDerivedFiles(parts, options);
    const refusedMessages = parts.own(openSqliteRefusedMessages(join(folder, 'refused.sqlite')));
    const commands = parts.own(
      new CommandService({ eventStore, snapshotStore, refusedMessages, log, now, snapshotInterval }),
    );
    const reports = parts.own(
      new ReportService({ eventStore, readModels, refusedMessages, log, now, waitMs }),
    );
    const side = await openSideParts(
      eventStore,
      (schema) => parts.own(openSqliteTables(join(folder, `${schema.part}.sqlite`), schema)),
      options,
    );
    const { access } = side;
    const metrics = new Metrics();
    metrics.trackLag('reports', () => lagByBook(eventStore.heads(), readModels.positions()));
    parts.own(side.startWebhooks(metrics, log));
    const app = await createHttpApp({
      modules: [CommandModule.serving(commands), ReportModule.serving(reports), ...side.modules],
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
