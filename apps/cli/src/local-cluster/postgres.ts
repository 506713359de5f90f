import { randomBytes } from 'node:crypto';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Parts } from '@counterfoil/runtime';
import { freePort, LocalProcess, loopback, runTool } from './processes';

const needs = 'the PostgreSQL server, version 14 or later (on Debian, the package postgresql)';
/** Debian keeps the server's programs off the PATH. */
const debianFolder = '/usr/lib/postgresql';

/** A throwaway PostgreSQL server with a random password. `initdbOptions` can choose a locale. */
export async function startLocalPostgres(
  parts: Parts,
  initdbOptions: string[] = [],
): Promise<{ url: string; server: LocalProcess }> {
  // A folder of its own, because it may run as another user.
  const folder = mkdtempSync(join(tmpdir(), 'counterfoil-postgres-'));
  parts.onClose(() => rmSync(folder, { recursive: true, force: true }));
  const [data, passwordFile] = [join(folder, 'data'), join(folder, 'password')];
  const password = randomBytes(24).toString('hex');
  writeFileSync(passwordFile, password);
  const user = await unprivilegedUser();
  if (user !== undefined) for (const path of [folder, passwordFile]) chownSync(path, user.uid, user.gid);
  const options = { ...user, cwd: folder };
  const setUp = ['--username=counterfoil', `--pwfile=${passwordFile}`, '--auth=scram-sha-256', '--no-sync'];
  await runTool(
    programNamed('initdb'),
    [...setUp, '--encoding=UTF8', '--locale=C', ...initdbOptions, data],
    needs,
    options,
  );

  const port = await freePort();
  const settings = { port, listen_addresses: loopback, unix_socket_directories: '', max_connections: 300 };
  const server = new LocalProcess({
    name: 'PostgreSQL',
    command: programNamed('postgres'),
    args: ['-D', data, ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`)],
    options,
    logFile: join(folder, 'log'),
    ready: /ready to accept connections/,
    stopSignal: 'SIGINT',
  });
  parts.onClose(() => server.stop());
  await server.start();
  return { url: `postgres://counterfoil:${password}@${loopback}:${port}/postgres`, server };
}

export function programNamed(name: string): string {
  const versions = existsSync(debianFolder) ? readdirSync(debianFolder) : [];
  const folders = versions
    .sort((a, b) => Number(b) - Number(a))
    .map((version) => join(debianFolder, version, 'bin'));
  return join(folders.find((folder) => existsSync(join(folder, 'initdb'))) ?? '', name);
}

/** PostgreSQL will not run as root. */
async function unprivilegedUser(): Promise<{ uid: number; gid: number } | undefined> {
  if (process.getuid?.() !== 0) return undefined;
  const idOf = async (option: string): Promise<number> =>
    Number(await runTool('id', [option, 'nobody'], 'coreutils'));
  return { uid: await idOf('-u'), gid: await idOf('-g') };
}
