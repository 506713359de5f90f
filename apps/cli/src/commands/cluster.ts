import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ServerClient } from '@counterfoil/client';
import { Parts, UserError } from '@counterfoil/runtime';
import { announce, signInLink } from '@counterfoil/server/local';
import { startLocalKafka } from '../local-cluster/kafka';
import { startLocalPostgres } from '../local-cluster/postgres';
import { checkPort, freePort, loopback, type LocalProcess } from '../local-cluster/processes';
import { startProxy } from '../local-cluster/proxy';
import { startReplicas, urlsOf } from '../local-cluster/replicas';
import { print } from '../output';

export interface ClusterOptions {
  port: number;
  kafkaPort: number;
  replicas: string;
}

/** PostgreSQL, Kafka, replicas of every service and a proxy, on loopback and in temporary folders. */
export async function tryCluster(options: ClusterOptions): Promise<void> {
  const parts = new Parts();
  const stopping = new AbortController();
  const stopped = new Promise<void>((resolve) => stopping.signal.addEventListener('abort', () => resolve()));
  // These stay in place, because a second Ctrl-C must not leave servers behind.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stopping.abort());
  try {
    const servers = await start(parts, options, stopping.signal);
    const failed = await Promise.race([stopped, ...servers.map((server) => server.ended.then(() => server))]);
    if (failed) throw new UserError(`${failed.launch.name} stopped:\n${failed.logTail}`);
  } catch (error) {
    if (!stopping.signal.aborted) throw error;
  } finally {
    await parts.close();
  }
}

async function start(parts: Parts, options: ClusterOptions, stopping: AbortSignal): Promise<LocalProcess[]> {
  const kafkaPort = options.kafkaPort || (await freePort());
  await checkPort(options.port, '--port');
  await checkPort(kafkaPort, '--kafka-port');
  const folder = mkdtempSync(join(tmpdir(), 'counterfoil-cluster-'));
  parts.onClose(() => rmSync(folder, { recursive: true, force: true }));
  const begin = (what: string): void => {
    stopping.throwIfAborted();
    process.stderr.write(`Starting ${what}\n`);
  };

  begin('PostgreSQL');
  const postgres = await startLocalPostgres(parts);
  begin('Kafka, which Maven downloads the first time');
  const kafka = await startLocalKafka(parts, { folder: join(folder, 'kafka'), port: kafkaPort });
  begin('the services');
  const token = process.env['COUNTERFOIL_ADMIN_TOKEN'] || randomBytes(32).toString('base64url');
  const brokers = `${loopback}:${kafkaPort}`;
  // Nothing else is passed on, so that settings meant for a real cluster cannot lead these services to it.
  const environment = {
    COUNTERFOIL_ADMIN_TOKEN: token,
    COUNTERFOIL_POSTGRES_URL: postgres.url,
    COUNTERFOIL_KAFKA_BROKERS: brokers,
  };
  const replicas = await startReplicas(parts, {
    program: join(__dirname, 'counterfoil.js'),
    folder,
    environment,
    count: Number(options.replicas),
  });
  const url = await startProxy(
    parts,
    options.port,
    {
      report: urlsOf(replicas, 'report'),
      command: urlsOf(replicas, 'command'),
    },
    { byBook: true },
  );
  const tokenFile = join(folder, 'admin-token');
  writeFileSync(tokenFile, `${token}\n`, { mode: 0o600 });
  writeFileSync(join(folder, 'postgres-url'), `${postgres.url}\n`, { mode: 0o600 });
  parts.onClose(announce({ url, token, data: folder }));
  const { code } = await new ServerClient({ url, token }).createSignInCode();
  await print([
    `Counterfoil is listening on ${url}\n  Open    ${signInLink(url, code)}\n  API     ${url}/docs\n  Token   in ${tokenFile}\n  Kafka   ${brokers}\n` +
      `  Logs    ${folder}\nThis cluster is for trying things out: Ctrl-C stops it and deletes its books.\n`,
  ]);
  return [postgres.server, kafka, ...replicas.map(({ server }) => server)];
}
