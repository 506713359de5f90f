import { resolve } from 'node:path';
import { dashboardFolder, signInLink } from '../dashboard';
import { adminTokenOf, claimFolder } from '../embedded/data-folder';
import { logError, reportFailure, UserError } from '../failure';
import { explainListening } from '../listening';
import { announce, defaultDataFolder } from '../local-servers';
import { print } from '../output';

export interface ServeOptions {
  data?: string;
  port: number;
  host: string;
  demo?: boolean;
}

export async function serve({ data, port, host, demo }: ServeOptions): Promise<void> {
  const folder = resolve(data ?? defaultDataFolder());
  const release = claimFolder(folder);
  const { token, place } = adminTokenOf(folder);
  const { projectInWorker } = await import('../embedded/projectors-in-worker');
  const { startServer } = await import('../embedded/server');
  const { readAccessSettings } = await import('../cluster/access-settings');
  const server = await startServer({
    ...readAccessSettings(process.env),
    dashboard: dashboardFolder,
    folder,
    host,
    port,
    token,
    demo,
    log: logError,
    startProjectors: projectInWorker,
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
    server.close().then(release, reportFailure);
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);

  // A full disk must not keep the books from being read.
  const link = await server.access.administratorCode().then(
    (code) => signInLink(server.url, code),
    (error: unknown) => (logError(error, 'making a sign-in link'), server.url),
  );
  await print([
    `Counterfoil is listening on ${server.listeningOn}\n  Open    ${link}\n` +
      '          (signs in once, within 15 minutes; "npx counterfoil link" prints another)\n' +
      `  API     ${server.url}/docs\n  Token   ${place}\n  Books   ${folder}\n` +
      (demo ? '  Try     npx counterfoil balance --book demo\n' : ''),
  ]);
}

function explained(error: unknown, host: string, port: number): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code?.startsWith('SQLITE_')) return new UserError(`cannot open the books: ${message}`);
  return explainListening(error, host, port, '--port');
}
