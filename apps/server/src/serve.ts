import { join, resolve } from 'node:path';
import { explainListening, logError, reportFailure, UserError } from '@counterfoil/runtime';
import { startTracing } from '@counterfoil/tracing';
import { adminTokenOf, claimFolder } from './data-folder';
import { announce, defaultDataFolder } from './local-servers';
import { projectInWorker } from './projectors-in-worker';
import type { ServeOptions } from './settings';
import { signInLink } from './sign-in-link';

/** The build puts the dashboard's files beside the bundle. */
const dashboardFolder = join(__dirname, 'dashboard');

/** Runs the server as this process, until a signal stops it. */
export async function serve({ data, port, host, demo }: ServeOptions): Promise<void> {
  const folder = resolve(data ?? defaultDataFolder());
  const release = claimFolder(folder);
  const { token, place } = adminTokenOf(folder);
  // Only now, so that a folder in use is refused without waiting for NestJS to load.
  const { readAccessSettings, readTracingSettings } = await import('@counterfoil/hosting/settings');
  const { startServer } = await import('./server');
  const tracing = readTracingSettings(process.env);
  const stopTracing = await startTracing('server', tracing, logError);
  const server = await startServer({
    ...readAccessSettings(process.env),
    dashboard: dashboardFolder,
    folder,
    host,
    port,
    token,
    demo,
    log: logError,
    startProjectors: projectInWorker(tracing),
    uploadWorker: join(__dirname, 'upload-worker.js'),
  }).catch((error: unknown) => {
    throw explained(error, host, port);
  });

  let withdraw = (): void => undefined;
  try {
    withdraw = announce({ url: server.url, token, data: folder });
  } catch (error) {
    process.stderr.write(
      `Commands will need COUNTERFOIL_URL and COUNTERFOIL_TOKEN to find this server: ${(error as Error).message}\n`,
    );
  }
  const stop = (): void => {
    process.off('SIGINT', stop).off('SIGTERM', stop);
    withdraw();
    server.close().then(stopTracing).then(release, reportFailure);
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);

  // A full disk must not keep the books from being read.
  const link = await server.access.administratorCode().then(
    (code) => signInLink(server.url, code),
    (error: unknown) => (logError(error, 'making a sign-in link'), server.url),
  );
  process.stdout.write(
    `Counterfoil is listening on ${server.listeningOn}\n  Open    ${link}\n` +
      '          (signs in once, within 15 minutes; "npx counterfoil link" prints another)\n' +
      `  API     ${server.url}/docs\n  Token   ${place}\n  Books   ${folder}\n` +
      (demo ? '  Try     npx counterfoil balance --book demo\n' : ''),
  );
}

function explained(error: unknown, host: string, port: number): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code?.startsWith('SQLITE_')) return new UserError(`cannot open the books: ${message}`);
  return explainListening(error, host, port, '--port');
}
