import { join } from 'node:path';
import type { Parts } from '@counterfoil/runtime';
import { serviceNames, type ServiceName } from '../service-names';
import { freePort, LocalProcess, loopback } from './processes';

export interface Replica {
  service: ServiceName;
  url: string;
  server: LocalProcess;
}

export interface ReplicaOptions {
  /** The built `counterfoil` script. */
  program: string;
  /** For the logs. */
  folder: string;
  environment: NodeJS.ProcessEnv;
  /** Of each service; two unless given. */
  count?: number;
}

/** Replicas of every service, all started at once. */
export async function startReplicas(parts: Parts, options: ReplicaOptions): Promise<Replica[]> {
  const replicas: Replica[] = [];
  for (const service of serviceNames)
    for (let number = 1; number <= (options.count ?? 2); number++)
      replicas.push(await replicaOf(service, `${service}-${number}`, options));
  parts.onClose(() => Promise.all(replicas.map(({ server }) => server.stop())));
  await Promise.all(replicas.map(({ server }) => server.start()));
  return replicas;
}

/** It is not started yet. */
export async function replicaOf(
  service: ServiceName,
  name: string,
  { program, folder, environment }: ReplicaOptions,
): Promise<Replica> {
  const port = await freePort();
  const server = new LocalProcess({
    name,
    command: process.execPath,
    args: [program, 'service', service],
    options: { env: { ...environment, COUNTERFOIL_HOST: loopback, COUNTERFOIL_PORT: String(port) } },
    logFile: join(folder, `${name}.log`),
    ready: /listening on/,
    // Requests wait on command and report. The other services work in batches, so a delay costs them little.
    givesWay: service !== 'command' && service !== 'report',
  });
  return { service, url: `http://${loopback}:${port}`, server };
}

export function urlsOf(replicas: Replica[], service: ServiceName): string[] {
  return replicas.filter((replica) => replica.service === service).map(({ url }) => url);
}
