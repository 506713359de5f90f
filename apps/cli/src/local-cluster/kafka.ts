import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Parts } from '@counterfoil/runtime';
import { freePort, LocalProcess, loopback, runTool } from './processes';

export const kafkaVersion = '4.1.2';

export interface LocalKafkaOptions {
  folder: string;
  port: number;
  /** More ports, by their security protocol. */
  listeners?: Record<string, number>;
  settings?: Record<string, string | number>;
  /** For the tool that formats the storage, which can also add users. */
  formatOptions?: string[];
  /** For one of several brokers, which must all have the same. */
  clusterId?: string;
}

const needs = 'Java 17 or later and Maven';
// These start fast and stay small, which matters more here than speed under load.
const javaOptions = ['-Xmx768m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];

const dependency = (group: string, artifact: string, version: string): string =>
  `<dependency><groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version></dependency>`;
const pom = `<project>
  <modelVersion>4.0.0</modelVersion><groupId>local</groupId><artifactId>broker</artifactId><version>1</version>
  <dependencies>
    ${dependency('org.apache.kafka', 'kafka_2.13', kafkaVersion)}
    ${dependency('org.slf4j', 'slf4j-simple', '1.7.36')}
  </dependencies>
</project>`;

/** One Apache Kafka broker in KRaft mode, from the jars that Maven fetches and caches. */
export async function startLocalKafka(parts: Parts, options: LocalKafkaOptions): Promise<LocalProcess> {
  const { folder, formatOptions = [], clusterId = randomBytes(16).toString('base64url') } = options;
  mkdirSync(folder, { recursive: true });
  const java = [...javaOptions, '-cp', await fetchJars(folder)];
  const file = join(folder, 'server.properties');
  const settings = Object.entries(settingsOf(options, await freePort()));
  writeFileSync(file, settings.map(([name, value]) => `${name}=${value}\n`).join(''));
  const format = ['format', `--cluster-id=${clusterId}`, '--config', file];
  await runTool('java', [...java, 'kafka.tools.StorageTool', ...format, ...formatOptions], needs);
  const broker = new LocalProcess({
    name: 'Kafka',
    command: 'java',
    args: [...java, 'kafka.Kafka', file],
    logFile: join(folder, 'log'),
    ready: /Kafka Server started/,
  });
  // Its data is about to be deleted, so there is nothing to shut down for.
  parts.onClose(() => broker.stop('SIGKILL'));
  await broker.start();
  return broker;
}

/** Returns their class path. */
async function fetchJars(folder: string): Promise<string> {
  writeFileSync(join(folder, 'pom.xml'), pom);
  const goal = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath';
  await runTool('mvn', ['--batch-mode', '--quiet', goal, '-Dmdep.outputFile=classpath'], needs, {
    cwd: folder,
  });
  return readFileSync(join(folder, 'classpath'), 'utf8').trim();
}

function settingsOf(
  { folder, port, listeners, settings }: LocalKafkaOptions,
  controllerPort: number,
): Record<string, string | number> {
  const ports = Object.entries({ PLAINTEXT: port, ...listeners });
  const advertised = ports.map(([protocol, number]) => `${protocol}://${loopback}:${number}`).join();
  return {
    'process.roles': 'broker,controller',
    'node.id': 1,
    'log.dirs': join(folder, 'data'),
    listeners: `${advertised},CONTROLLER://${loopback}:${controllerPort}`,
    'advertised.listeners': advertised,
    'listener.security.protocol.map': `${ports.map(([protocol]) => `${protocol}:${protocol}`).join()},CONTROLLER:PLAINTEXT`,
    'controller.listener.names': 'CONTROLLER',
    'controller.quorum.voters': `1@${loopback}:${controllerPort}`,
    'auto.create.topics.enable': 'false',
    'offsets.topic.replication.factor': 1,
    'offsets.topic.num.partitions': 4,
    'transaction.state.log.replication.factor': 1,
    'transaction.state.log.min.isr': 1,
    'group.initial.rebalance.delay.ms': 0,
    ...settings,
  };
}
