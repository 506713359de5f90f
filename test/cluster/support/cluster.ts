import { readFileSync } from 'node:fs';
import { BookClient } from '@counterfoil/client';
import { startProxy } from '../../../apps/cli/src/local-cluster/proxy';
import { startReplicas, urlsOf } from '../../../apps/cli/src/local-cluster/replicas';
import { program } from '../../support/program';
import { scratchFolder } from '../../support/scratch';
import { eventually } from '../../support/waiting';
import { kcatOn } from './kcat';
import { closedAfterAll, startKafka, startPostgres } from './servers';

export const token = 'a-token-for-the-tests';

export async function readiness({ url }) {
  const response = await fetch(`${url}/health/ready`);
  const { status, checks } = await response.json();
  return { code: response.status, status, checks };
}

/** The value of a series such as `name{label="value"}`, without the prefix. */
export async function metric({ url }, series) {
  const text = await (
    await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${token}` } })
  ).text();
  const line = text.split('\n').find((found) => found.startsWith(`counterfoil_${series} `));
  return line && Number(line.split(' ').at(-1));
}

/** It throws if a line is not JSON. */
export const logOf = ({ server }) =>
  readFileSync(server.launch.logFile, 'utf8')
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

/** Two of every service as processes of the built program, behind a proxy, on real PostgreSQL and Kafka. */
export function useCluster(moreSettings = () => ({})) {
  const parts = closedAfterAll();
  let books = 0;
  const cluster = {
    parts,
    of: (service) => cluster.replicas.filter((replica) => replica.service === service),
    book: (name, { url } = cluster) => new BookClient({ url, token }, name),
    async openBook(name = `book${++books}`) {
      await cluster.book(name).open();
      return cluster.book(name);
    },
    whenReady: () =>
      eventually(async () => {
        for (const replica of cluster.replicas)
          expect([replica.service, (await readiness(replica)).status]).toEqual([replica.service, 'ok']);
      }),
    /** Also for starting them anew with other settings, after they have been stopped. */
    async startServices(settings = {}) {
      const environment = { ...cluster.environment, ...settings };
      const replicas = (cluster.replicas = await startReplicas(parts, {
        program,
        folder: scratchFolder(),
        environment,
      }));
      cluster.url = await startProxy(parts, 0, {
        report: urlsOf(replicas, 'report'),
        command: urlsOf(replicas, 'command'),
      });
      await cluster.whenReady();
    },
  };
  beforeAll(async () => {
    cluster.postgres = await startPostgres(parts);
    cluster.kafka = await startKafka(parts);
    cluster.kcat = kcatOn(cluster.kafka.brokers);
    cluster.environment = {
      COUNTERFOIL_ADMIN_TOKEN: token,
      COUNTERFOIL_POSTGRES_URL: await cluster.postgres.createDatabase(),
      COUNTERFOIL_KAFKA_BROKERS: cluster.kafka.brokers,
      COUNTERFOIL_KAFKA_PARTITIONS: '4',
      COUNTERFOIL_KAFKA_SESSION_MS: '6000',
      ...moreSettings(),
    };
    await cluster.startServices();
  }, 600_000);
  return cluster;
}
