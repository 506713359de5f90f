import type { AddressInfo } from 'node:net';
import { CommandModule, CommandService } from '@counterfoil/command';
import { openSqliteEventStore, openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { openSqliteReadModels } from '@counterfoil/read-models/sqlite';
import { ReportModule, ReportService } from '@counterfoil/report';
import { administratorOnly, createHttpApp, type ErrorLog } from '@counterfoil/service-kit';
import { version } from '../version';
import { filesIn } from './data-folder';
import { addDemoBook } from './demo';
import type { ProjectorHost } from './projectors';

export interface ServerOptions {
  folder: string;
  host: string;
  port: number;
  token: string;
  log: ErrorLog;
  startProjectors: ProjectorHost;
  demo?: boolean;
  now?: () => Date;
  snapshotInterval?: number;
  waitMs?: number;
}

export interface EmbeddedServer {
  listeningOn: string;
  /** Where this machine reaches it, which differs if it listens on every address. */
  url: string;
  close(): Promise<void>;
}

const shutdownGraceMs = 5_000;

/** Every service on one port, over the SQLite files of a data folder. */
export async function startServer(options: ServerOptions): Promise<EmbeddedServer> {
  const { folder, host, log, now, snapshotInterval, waitMs } = options;
  const files = filesIn(folder);
  const cleanups: (() => Promise<unknown>)[] = [];
  const close = async (): Promise<void> => {
    for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
  };
  const owned = <Part extends { close(): Promise<void> }>(part: Part): Part => {
    cleanups.push(() => part.close());
    return part;
  };
  try {
    const eventStore = owned(openSqliteEventStore(files.events));
    const snapshotStore = owned(openSqliteSnapshotStore(files.snapshots));
    const readModels = owned(openSqliteReadModels(files.readModels));
    cleanups.push(await options.startProjectors(folder, log));
    const commands = owned(new CommandService({ eventStore, snapshotStore, log, now, snapshotInterval }));
    const reports = owned(new ReportService({ eventStore, readModels, log, now, waitMs }));
    const app = await createHttpApp({
      modules: [CommandModule.serving(commands), ReportModule.serving(reports)],
      authenticator: administratorOnly(options.token),
      healthChecks: {
        'the event store': () => eventStore.head(''),
        'the read models': () => readModels.position(''),
      },
      version,
      log,
    });
    const listener = app.getHttpServer();
    cleanups.push(async () => {
      const sweep = setInterval(() => listener.closeIdleConnections(), 50);
      const cutOff = setTimeout(() => listener.closeAllConnections(), shutdownGraceMs);
      await Promise.all([app.close(), reports.close(), commands.close()]);
      clearInterval(sweep);
      clearTimeout(cutOff);
    });
    await app.listen(options.port, host);
    if (options.demo) await addDemoBook(eventStore, commands);
    const address = (name: string): string =>
      `http://${name.includes(':') ? `[${name}]` : name}:${(listener.address() as AddressInfo).port}`;
    return {
      listeningOn: address(host),
      url: address(['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
