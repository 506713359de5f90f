import { backOff, keepOpen, Unavailable, untilAborted } from '@counterfoil/runtime';
import type { EachBatchPayload, Kafka, KafkaMessage } from 'kafkajs';
import type { ConsumeOptions, Consumer, MessageHandler, ReceivedMessage } from '../broker';
import { disconnect } from './reconnecting';

export interface Subscription extends ConsumeOptions {
  kafka: Kafka;
  topic: string;
  groupId: string;
  sessionMs: number;
  /** Runs before each attempt to join. */
  prepare: () => Promise<void>;
  handle: MessageHandler;
  onError: (error: unknown) => void;
}

const heartbeatMs = 1_000;
/** A consumer that is behind takes much at once, as each run pays for a commit and several round trips. */
const [messagesPerRun, fetchBytesPerPartition] = [2_500, 4 * 2 ** 20];
const partitionsAtOnce = { usual: 4, gathering: 32 };
const offsetCommitMs = 1_000;

/** kafkajs stops a consumer for good on some errors, so this restarts it instead, on all of them. */
export function startConsumer(subscription: Subscription): Consumer {
  const { kafka, topic, groupId, sessionMs, onError, isGathering = false } = subscription;
  let isMember = false;

  async function session(stopping: AbortSignal): Promise<void> {
    await subscription.prepare();
    const consumer = kafka.consumer({
      groupId,
      sessionTimeout: sessionMs,
      rebalanceTimeout: 2 * sessionMs,
      heartbeatInterval: heartbeatMs,
      maxWaitTimeInMs: 500,
      maxBytesPerPartition: fetchBytesPerPartition,
      allowAutoTopicCreation: false,
      readUncommitted: false,
      retry: { retries: 2, restartOnFailure: () => Promise.resolve(false) },
    });
    const ending = new AbortController();
    const crashed = new Promise<Error>((resolve) =>
      consumer.on(consumer.events.CRASH, ({ payload }) => resolve(payload.error)),
    );
    consumer.on(consumer.events.GROUP_JOIN, () => (isMember = !ending.signal.aborted));
    let lastHandled: EachBatchPayload | undefined;
    // kafkajs would commit after each partition's batch. Offsets that are not committed only come again.
    const committing = setInterval(() => {
      void lastHandled?.commitOffsetsIfNecessary(lastHandled.uncommittedOffsets()).catch(() => undefined);
      lastHandled = undefined;
    }, offsetCommitMs);
    const run = async (): Promise<never> => {
      await consumer.connect();
      await consumer.subscribe({ topics: [topic], fromBeginning: true });
      ending.signal.throwIfAborted();
      await consumer.run({
        autoCommit: !isGathering,
        eachBatchAutoResolve: false,
        partitionsConsumedConcurrently: isGathering ? partitionsAtOnce.gathering : partitionsAtOnce.usual,
        eachBatch: async (payload) => {
          await handleBatch(payload, subscription, ending.signal);
          if (isGathering) lastHandled = payload;
        },
      });
      throw await crashed;
    };
    try {
      await untilAborted(stopping, run());
    } catch (error) {
      throw new Unavailable('Kafka', error);
    } finally {
      clearInterval(committing);
      isMember = false;
      ending.abort();
      await disconnect(consumer);
    }
  }

  return {
    check: () => (isMember ? Promise.resolve() : Promise.reject(new Error(`Not a member of ${groupId}`))),
    close: keepOpen(session, onError),
  };
}

/** An offset is resolved only after its message is handled. A failure is retried while the partition is ours. */
async function handleBatch(
  payload: EachBatchPayload,
  { handle, onError }: Subscription,
  ending: AbortSignal,
): Promise<void> {
  const { batch } = payload;
  const leaving = new AbortController();
  const { signal } = leaving;
  let heartbeatFault: Error | undefined;
  // kafkajs beats only between batches, and a long one must not look like a dead member.
  const heartbeats = setInterval(() => {
    if (ending.aborted || !payload.isRunning()) leaving.abort();
    else payload.heartbeat().catch((error: Error) => ((heartbeatFault = error), leaving.abort()));
  }, heartbeatMs);
  try {
    for (let at = 0, failures = 0; at < batch.messages.length && !signal.aborted && !ending.aborted;) {
      const run = batch.messages.slice(at, at + messagesPerRun).map((message) => received(batch, message));
      try {
        await handle(run, signal);
        for (const { offset } of run.slice(-1)) payload.resolveOffset(offset);
        [at, failures] = [at + run.length, 0];
      } catch (error) {
        onError(error);
        await backOff(failures++, signal);
      }
    }
  } finally {
    clearInterval(heartbeats);
  }
  // This is how kafkajs learns that it has to join the group again.
  if (heartbeatFault !== undefined) throw heartbeatFault;
}

function received(
  { topic, partition }: EachBatchPayload['batch'],
  { offset, key, value, headers = {}, unreadable }: KafkaMessage & { unreadable?: string },
): ReceivedMessage {
  // Where a header is repeated the last one counts, as it does for Kafka's own client.
  const named = Object.entries(headers).map(([name, values]): [string, Buffer] => [
    name.toLowerCase(),
    Buffer.from([values].flat().at(-1) ?? ''),
  ]);
  return {
    topic,
    partition,
    offset,
    key: key ?? undefined,
    headers: Object.fromEntries(named),
    value: value ?? Buffer.alloc(0),
    unreadable,
  };
}
