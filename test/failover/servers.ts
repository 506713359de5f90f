/** Three Kafka brokers, and PostgreSQL with a synchronous standby, as local processes. */
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { Client } from 'pg';
import { startLocalKafka } from '../../apps/cli/src/local-cluster/kafka';
import { programNamed, startLocalPostgres } from '../../apps/cli/src/local-cluster/postgres';
import { freePort, LocalProcess, runTool } from '../../apps/cli/src/local-cluster/processes';
import { scratchFolder } from '../support/scratch';
import { eventually } from '../support/waiting';
import { openWire } from './wire';

const at = (port) => `127.0.0.1:${port}`;
export const withPort = (url, port) => url.replace(/:\d+\//, `:${port}/`);

/** Each has a second listener that it advertises at a wire, so that the clients on it can be cut off. */
export async function startBrokers(parts) {
  const brokers = [];
  for (const id of [1, 2, 3]) {
    const [port, farPort, controllerPort] = [await freePort(), await freePort(), await freePort()];
    brokers.push({ id, port, farPort, controllerPort, wire: await openWire(parts, farPort) });
  }
  const clusterId = randomBytes(16).toString('base64url');
  const start = async (broker) => {
    const { id, port, farPort, controllerPort, wire } = broker;
    const settings = {
      'node.id': id,
      listeners: `PLAINTEXT://${at(port)},FAR://${at(farPort)},CONTROLLER://${at(controllerPort)}`,
      'advertised.listeners': `PLAINTEXT://${at(port)},FAR://${at(wire.port)}`,
      'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,FAR:PLAINTEXT,CONTROLLER:PLAINTEXT',
      'controller.quorum.voters': brokers.map((each) => `${each.id}@${at(each.controllerPort)}`).join(),
      'default.replication.factor': 3,
      'offsets.topic.replication.factor': 3,
      'min.insync.replicas': 2,
      // So that a broker which has come back leads partitions again.
      'leader.imbalance.check.interval.seconds': 5,
    };
    broker.server = await startLocalKafka(parts, { folder: scratchFolder(), port, clusterId, settings });
  };
  await Promise.all(brokers.map(start));
  return {
    brokers,
    near: brokers.map(({ port }) => at(port)).join(),
    far: brokers.map(({ wire }) => at(wire.port)).join(),
  };
}

export async function ask(url, text) {
  const client = new Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

/** With `isSynchronous` off, a failover loses acknowledged entries, which shows that the checks can fail. */
export async function startDatabases(parts, isSynchronous) {
  const { url, server: primary } = await startLocalPostgres(parts);
  const { options } = primary.launch;
  const [port, standbyPort] = [Number(new URL(url).port), await freePort()];
  const replication = await openWire(parts, port);
  const data = join(options.cwd, 'standby');
  const copy = ['--pgdata', data, '--write-recovery-conf', '--checkpoint=fast', '--no-sync'];
  await runTool(
    programNamed('pg_basebackup'),
    [...copy, '--dbname', withPort(url, replication.port)],
    'PostgreSQL',
    options,
  );
  const standby = new LocalProcess({
    ...primary.launch,
    // Of two values for a setting, the later counts.
    args: ['-D', data, ...primary.launch.args.slice(2), `--port=${standbyPort}`],
    logFile: join(options.cwd, 'standby-log'),
    ready: /ready to accept read-only connections/,
  });
  parts.onClose(() => standby.stop());
  await standby.start();
  if (isSynchronous) await ask(url, "ALTER SYSTEM SET synchronous_standby_names = '*'");
  await ask(url, 'SELECT pg_reload_conf()');
  await eventually(async () =>
    expect(await ask(url, 'SELECT sync_state FROM pg_stat_replication')).toEqual([
      { sync_state: isSynchronous ? 'sync' : 'async' },
    ]),
  );
  const [near, far] = [await openWire(parts, port), await openWire(parts, port)];
  return { url, standbyUrl: withPort(url, standbyPort), standbyPort, primary, replication, near, far };
}
