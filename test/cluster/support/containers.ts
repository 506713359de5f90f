/** The servers as Docker containers, of the images that docker-compose.yml names. */
import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { GenericContainer, Wait } from 'testcontainers';
import { parse } from 'yaml';
import { freePort } from '../../../apps/cli/src/local-cluster/processes';
import { eventually } from '../../support/waiting';

const { services } = parse(readFileSync('docker-compose.yml', 'utf8'), { merge: true });
const docker = (...args) => promisify(execFile)('docker', args, { maxBuffer: 2 ** 28 });

/** On a fixed port, which it keeps when it is killed and started again. */
async function startContainer(
  parts,
  service,
  { port, innerPort, ready, readyTimes = 1, environment, command },
) {
  const definition = new GenericContainer(services[service].image)
    .withEnvironment(environment)
    .withExposedPorts({ container: innerPort, host: port })
    .withWaitStrategy(
      ready
        ? Wait.forLogMessage(ready, readyTimes)
        : Wait.forHttp('/health/live', innerPort).forStatusCode(204),
    )
    .withStartupTimeout(180_000);
  const container = await (command ? definition.withCommand(command) : definition).start();
  parts.onClose(() => container.stop());
  const id = container.getId();
  const starts = async () =>
    Object.values(await docker('logs', id))
      .join()
      .split(ready).length;
  return {
    crash: () => docker('kill', id),
    async start() {
      const before = await starts();
      await docker('start', id);
      await eventually(async () => expect(await starts()).toBeGreaterThan(before));
    },
  };
}

export async function startPostgresContainer(parts) {
  const [port, password] = [await freePort(), randomBytes(24).toString('hex')];
  const control = await startContainer(parts, 'postgres', {
    ...{ port, innerPort: 5432, ready: 'database system is ready to accept connections', readyTimes: 2 },
    environment: { POSTGRES_USER: 'counterfoil', POSTGRES_PASSWORD: password },
    command: ['postgres', '-c', 'max_connections=300'],
  });
  return { url: `postgres://counterfoil:${password}@127.0.0.1:${port}/postgres`, ...control };
}

export async function startKafkaContainer(parts) {
  const port = await freePort();
  const settings = Object.entries(services.kafka.environment).map(([name, value]) => [name, String(value)]);
  const control = await startContainer(parts, 'kafka', {
    ...{ port, innerPort: 9092, ready: 'Kafka Server started' },
    environment: {
      ...Object.fromEntries(settings),
      KAFKA_ADVERTISED_LISTENERS: `INSIDE://localhost:19092,OUTSIDE://127.0.0.1:${port}`,
    },
  });
  return { brokers: `127.0.0.1:${port}`, ...control };
}

export async function startKurrentContainer(parts) {
  const port = await freePort();
  await startContainer(parts, 'kurrentdb', {
    port,
    innerPort: 2113,
    environment: services.kurrentdb.environment,
  });
  return { url: `kurrentdb://127.0.0.1:${port}?tls=false` };
}
