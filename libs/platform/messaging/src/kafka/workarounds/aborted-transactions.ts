/**
 * kafkajs 2.2.4 delivers messages of aborted transactions. It takes the broker's list of them to be in order,
 * enters only one for each message, and takes any message whose key is four zero bytes for the end of one.
 * So they are found here instead, and marked as control records, which it passes over.
 */
export interface FetchedRecord {
  offset: string;
  key: Buffer | null;
  isControlRecord: boolean;
  batchContext?: { producerId: string; inTransaction: boolean };
}

export interface FetchedPartition {
  abortedTransactions: { producerId: string; firstOffset: string }[];
  messages: FetchedRecord[];
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- an inner module, which has no types
const fetchResponse = require('kafkajs/src/protocol/requests/fetch/v11/response') as {
  decode: (bytes: Buffer) => Promise<{ responses: { partitions: FetchedPartition[] }[] }>;
};

/** A control record's key is its version and its type, in two bytes each. */
const abortMarkerKey = Buffer.from([0, 0, 0, 0]);

export function hideAbortedMessages(): void {
  const { decode } = fetchResponse;
  fetchResponse.decode = async (bytes): ReturnType<typeof decode> => {
    const response = await decode(bytes);
    for (const { partitions } of response.responses) partitions.forEach(markAborted);
    return response;
  };
}

export function markAborted(partition: FetchedPartition): void {
  if (partition.abortedTransactions.length === 0) return;
  const latestFirst = partition.abortedTransactions
    .map(({ producerId, firstOffset }) => ({ producerId, first: BigInt(firstOffset) }))
    .sort((a, b) => Number(b.first - a.first));
  partition.abortedTransactions = [];
  const aborting = new Set<string>();
  for (const record of partition.messages) {
    for (let next; (next = latestFirst.at(-1)) && next.first <= BigInt(record.offset); latestFirst.pop())
      aborting.add(next.producerId);
    if (!record.batchContext?.inTransaction) continue;
    const { producerId } = record.batchContext;
    if (!record.isControlRecord) record.isControlRecord = aborting.has(producerId);
    else if (record.key?.equals(abortMarkerKey)) aborting.delete(producerId);
  }
}
