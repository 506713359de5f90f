/** One of each service of a program, on real PostgreSQL and Kafka. */
import { join } from 'node:path';
import { serviceNames } from '../../../apps/cli/src/service-names';
import { startProxy } from '../../../apps/cli/src/local-cluster/proxy';
import { replicaOf, urlsOf } from '../../../apps/cli/src/local-cluster/replicas';
import { readiness, token } from '../../cluster/support/cluster';
import { kcatOn } from '../../cluster/support/kcat';
import { startKafka, startPostgres } from '../../cluster/support/servers';
import { scratchFolder } from '../../support/scratch';
import { eventually } from '../../support/waiting';
import { serverAt } from './exchanges';

/** These date the books and check tokens. The others keep the machine's time, since Kafka deletes old messages. */
const answering = ['command', 'report'];

export async function prepareServices(parts, { program, startTime, webhookOrigin }) {
  const [postgres, { brokers }] = await Promise.all([startPostgres(parts), startKafka(parts)]);
  const databaseUrl = await postgres.createDatabase();
  const settings = {
    COUNTERFOIL_ADMIN_TOKEN: token,
    COUNTERFOIL_POSTGRES_URL: databaseUrl,
    COUNTERFOIL_KAFKA_BROKERS: brokers,
    COUNTERFOIL_KAFKA_PARTITIONS: '1',
    COUNTERFOIL_WEBHOOK_DESTINATIONS: webhookOrigin,
  };
  const clock = {
    START_TIME: startTime,
    NODE_OPTIONS: `--require ${JSON.stringify(join(__dirname, 'clock.cjs'))}`,
  };
  const [folder, replicas] = [scratchFolder(), []];
  for (const name of serviceNames) {
    const environment = answering.includes(name) ? { ...settings, ...clock } : settings;
    replicas.push(await replicaOf(name, name, { program, folder, environment }));
  }
  parts.onClose(() => Promise.all(replicas.map(({ server }) => server.stop())));
  const url = await startProxy(parts, 0, {
    report: urlsOf(replicas, 'report'),
    command: urlsOf(replicas, 'command'),
  });
  return {
    databaseUrl,
    replicas,
    /** The relay and the projectors. */
    followers: replicas.filter(({ service }) => !answering.includes(service)),
    server: serverAt(url, token),
    kcat: kcatOn(brokers),
  };
}

export async function start(replicas): Promise<void> {
  await Promise.all(replicas.map(({ server }) => server.start()));
  for (const replica of replicas)
    await eventually(async () => expect((await readiness(replica)).status).toBe('ok'));
}
