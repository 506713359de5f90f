import type { ConnectionOptions } from 'node:tls';
import { traceEvents } from '@counterfoil/tracing';
import { Kafka, logLevel, Partitioners, type Admin, type Producer, type SASLOptions } from 'kafkajs';
import { messageBytesMax, topics, type Broker, type OutgoingMessage } from '../broker';
import { startConsumer } from './kafka-consumer';
import { Reconnecting } from './reconnecting';
import { patchKafkajs, sendRetry, sendWhole } from './workarounds';

export interface KafkaSettings {
  brokers: string[];
  /** Of topics and consumer groups. */
  prefix: string;
  /** These two are for topics that do not exist yet. Without a replication factor, the broker's own counts. */
  partitions: number;
  replicationFactor?: number;
  /** How long a silent consumer keeps its partitions. */
  sessionMs: number;
  tls?: Pick<ConnectionOptions, 'ca' | 'cert' | 'key'>;
  sasl?: { mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512'; username: string; password: string };
}

const headers = { 'content-type': 'application/cloudevents+json; charset=UTF-8' };
/** Covers the key, the header and the record's own fields. */
const overheadBytes = 256;

/** Connects on first use, so a service starts and serves whether or not the broker is there. */
export function openKafkaBroker(
  settings: KafkaSettings,
  log: (error: unknown, context: string) => void,
): Broker {
  patchKafkajs();
  const { brokers, prefix, sessionMs } = settings;
  const kafka = new Kafka({
    clientId: 'counterfoil',
    brokers,
    ssl: settings.tls,
    sasl: settings.sasl as SASLOptions | undefined,
    connectionTimeout: 10_000,
    authenticationTimeout: 10_000,
    requestTimeout: 30_000,
    // Callers retry without end, and report each failure.
    retry: { retries: 2, initialRetryTime: 200, maxRetryTime: 1_000, factor: 0.2, multiplier: 2 },
    logLevel: logLevel.NOTHING,
  });
  const admin = new Reconnecting<Admin>(() => kafka.admin());
  // Not idempotent: after a send of unknown outcome kafkajs reuses its sequence numbers, and the broker could
  // drop other messages as duplicates. Waiting for each send keeps the order, and consumers drop repeats.
  const producer = new Reconnecting<Producer>(() =>
    kafka.producer({
      idempotent: false,
      retry: sendRetry,
      allowAutoTopicCreation: false,
      createPartitioner: Partitioners.DefaultPartitioner,
    }),
  );
  const prepare = (): Promise<void> => admin.use((client) => createMissingTopics(client, settings));
  let prepared: Promise<void> | undefined;

  return {
    async publish(topic, messages) {
      try {
        for (const batch of inBatches(messages)) {
          await (prepared ??= prepare());
          const startedAt = performance.now();
          const records = batch.map(({ key, value }) => ({ key, value, headers }));
          await producer.use((client) =>
            sendWhole(() => client.send({ topic: prefix + topic, messages: records, acks: -1 })),
          );
          traceEvents(
            `send ${prefix}${topic}`,
            'producer',
            startedAt,
            batch.flatMap(({ traced }) => traced ?? []),
          );
        }
      } catch (error) {
        prepared = undefined;
        throw error;
      }
    },
    consume: (topic, group, handle, options) =>
      startConsumer({
        ...{ kafka, sessionMs, prepare, handle, ...options },
        topic: prefix + topic,
        groupId: prefix + group,
        onError: (error) => log(error, `consuming ${prefix}${topic}`),
      }),
    check: () => admin.use(async (client) => void (await client.describeCluster())),
    close: async () => void (await Promise.all([producer.close(), admin.close()])),
  };
}

async function createMissingTopics(admin: Admin, settings: KafkaSettings): Promise<void> {
  const { prefix, partitions: numPartitions, replicationFactor = -1 } = settings;
  const existing = await admin.listTopics();
  const missing = topics.map((topic) => prefix + topic).filter((topic) => !existing.includes(topic));
  if (missing.length === 0) return;
  // Another replica getting there first is no error.
  await admin.createTopics({
    topics: missing.map((topic) => ({ topic, numPartitions, replicationFactor })),
    waitForLeaders: false,
  });
}

/** The broker's size limit is for a whole batch. */
function inBatches(messages: OutgoingMessage[]): OutgoingMessage[][] {
  const batches: OutgoingMessage[][] = [];
  let bytes = Infinity;
  for (const message of messages) {
    const size = Buffer.byteLength(message.value) + overheadBytes;
    if (bytes + size > messageBytesMax) {
      batches.push([]);
      bytes = 0;
    }
    batches.at(-1)?.push(message);
    bytes += size;
  }
  return batches;
}
