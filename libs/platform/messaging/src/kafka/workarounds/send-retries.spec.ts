/** kafkajs's own sending, to two pretended brokers. `npm run test:failover` has real ones. */
import { KafkaJSConnectionError } from 'kafkajs/src/errors';
import createSendMessages from 'kafkajs/src/producer/sendMessages';
import createRetry from 'kafkajs/src/retry';
import { sendRetry, sendWhole } from './send-retries';

/** Sends a message to each of two partitions. The leader of the second dies, and that of the first takes over. */
async function sendThroughFailover(retry, through = (send) => send()) {
  const [stored, leaders] = [[], [0, 1]];
  const brokers = [
    {
      async produce({ topicData: [{ partitions }] }) {
        stored.push(...partitions.flatMap(({ messages }) => messages.map(({ value }) => value)));
        return { topics: [] };
      },
    },
    {
      async produce() {
        leaders[1] = 0;
        throw new KafkaJSConnectionError('Closed connection');
      },
    },
  ].map((broker, nodeId) => ({ ...broker, nodeId }));
  const nothing = async () => undefined;
  const cluster = {
    ...{ addMultipleTargetTopics: nothing, refreshMetadataIfNecessary: nothing, refreshMetadata: nothing },
    isConnected: () => true,
    findTopicPartitionMetadata: () => leaders.map((leader, partitionId) => ({ partitionId, leader })),
    findLeaderForPartitions: () => (leaders[1] === 0 ? { 0: [0, 1] } : { 0: [0], 1: [1] }),
    findBroker: async ({ nodeId }) => brokers[nodeId],
  };
  const send = createSendMessages({
    cluster,
    logger: { debug: nothing, error: nothing },
    partitioner: ({ message }) => message.partition,
    eosManager: {
      isTransactional: () => false,
      getSequence: () => 0,
      updateSequence: nothing,
      getTransactionalId: nothing,
      getProducerId: nothing,
      getProducerEpoch: nothing,
      acquireBrokerLock: nothing,
      releaseBrokerLock: nothing,
    },
    retrier: createRetry({ initialRetryTime: 1, ...retry }),
  });
  const messages = ['first', 'second'].map((value, partition) => ({ value, partition }));
  const [{ status }] = await Promise.allSettled([
    through(() => send({ acks: -1, topicMessages: [{ topic: 'events', messages }] })),
  ]);
  return { status, stored };
}

it('kafkajs reports a send as done that lost a message, if it may retry', async () => {
  expect(await sendThroughFailover({ retries: 2 })).toEqual({ status: 'fulfilled', stored: ['first'] });
});

it('fails that send with our setting', async () => {
  expect(await sendThroughFailover(sendRetry)).toEqual({ status: 'rejected', stored: ['first'] });
});

it('stores both when the whole send is repeated', async () => {
  expect(await sendThroughFailover(sendRetry, sendWhole)).toEqual({
    status: 'fulfilled',
    stored: ['first', 'first', 'second'],
  });
});
