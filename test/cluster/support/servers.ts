/** Real servers: containers where Docker runs, and otherwise local processes. COUNTERFOIL_TEST_DOCKER=false insists on those. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { Postgres } from '@counterfoil/postgres';
import { Parts } from '@counterfoil/runtime';
import { startLocalKafka } from '../../../apps/cli/src/local-cluster/kafka';
import { startLocalPostgres } from '../../../apps/cli/src/local-cluster/postgres';
import { freePort } from '../../../apps/cli/src/local-cluster/processes';
import { scratchFolder } from '../../support/scratch';

export const hasDocker =
  process.env.COUNTERFOIL_TEST_DOCKER !== 'false' &&
  spawnSync('docker', ['info'], { timeout: 30_000 }).status === 0;

export const canRunLocally =
  spawnSync('mvn', ['--version']).status === 0 &&
  (existsSync('/usr/lib/postgresql') || spawnSync('initdb', ['--version']).status === 0);

export const containers = () => import('./containers');

export function closedAfterAll() {
  const parts = new Parts();
  afterAll(() => parts.close());
  return parts;
}

export async function startPostgres(parts) {
  const server = hasDocker
    ? await (await containers()).startPostgresContainer(parts)
    : await postgresProcess(parts);
  let databases = 0;
  /** Its locale orders text unlike its bytes, as most real ones do. Returns its URL. */
  const createDatabase = async (options = "LOCALE_PROVIDER icu ICU_LOCALE 'en-US'") => {
    const [name, admin] = [`books${++databases}`, new Postgres(server.url, 1)];
    await admin.query(`CREATE DATABASE ${name} TEMPLATE template0 ${options}`).finally(() => admin.close());
    return server.url.replace(/postgres$/, name);
  };
  return { ...server, createDatabase };
}

export async function startKafka(parts, localOptions?) {
  if (hasDocker && localOptions === undefined) return (await containers()).startKafkaContainer(parts);
  const port = await freePort();
  const broker = await startLocalKafka(parts, { folder: scratchFolder(), port, ...localOptions });
  return { brokers: `127.0.0.1:${port}`, crash: () => broker.stop('SIGKILL'), start: () => broker.start() };
}

async function postgresProcess(parts) {
  const { url, server } = await startLocalPostgres(parts);
  // SIGQUIT ends every backend at once, with no checkpoint, so the next start is a crash recovery.
  return { url, crash: () => server.stop('SIGQUIT'), start: () => server.start() };
}
