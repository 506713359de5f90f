/**
 * A small compressed batch can hold more than kafkajs can decode, and would then be fetched again without
 * end. It fails on more than about 100,000 records, and our codecs stop at a size. When either happens, the
 * fetch response is read again here, batch by batch. This reaches inside kafkajs, whose version is pinned.
 */
import { BatchTooLarge } from './codecs';

interface Decoder {
  readInt16(): number;
  readInt32(): number;
  readInt64(): { toString(): string };
  readString(): string;
  readBytes(): Buffer | null;
  readArray<Item>(read: () => Item): Item[];
  readArrayAsync<Item>(read: () => Promise<Item>): Promise<Item[]>;
}

/* eslint-disable @typescript-eslint/no-require-imports -- inner modules, which have no types */
const Decoder = require('kafkajs/src/protocol/decoder') as new (bytes: Buffer) => Decoder;
const decodeBatch = require('kafkajs/src/protocol/recordBatch/v0/decoder') as (
  decoder: Decoder,
) => Promise<{ records: object[] }>;
const fetchResponse = require('kafkajs/src/protocol/requests/fetch/v11/response') as {
  decode: (bytes: Buffer) => Promise<object>;
};
/* eslint-enable @typescript-eslint/no-require-imports */
const { decode } = fetchResponse;

/** Where the fields of a record batch begin. Its length counts from the end of that field. */
const batchField = {
  firstOffset: 0,
  length: 8,
  rest: 12,
  attributes: 21,
  lastOffsetDelta: 23,
  producerId: 43,
};
const transactionalBit = 0x10;

export function surviveOversizedBatches(): void {
  fetchResponse.decode = (bytes): Promise<object> =>
    decode(bytes).catch((error: unknown) => {
      if (error instanceof BatchTooLarge || (error as Error).name === 'RangeError')
        return readResponse(new Decoder(bytes));
      throw error;
    });
}

/** The fields are read in the order in which they are written here. */
async function readResponse(input: Decoder): Promise<object> {
  const long = (): string => input.readInt64().toString();
  const readPartition = async (): Promise<object> => ({
    ...{ partition: input.readInt32(), errorCode: input.readInt16() },
    ...{ highWatermark: long(), lastStableOffset: long(), lastStartOffset: long() },
    abortedTransactions: input.readArray(() => ({ producerId: long(), firstOffset: long() })),
    preferredReadReplica: input.readInt32(),
    messages: await readRecords(input.readBytes() ?? Buffer.alloc(0)),
  });
  return {
    ...{ throttleTime: 0, clientSideThrottleTime: input.readInt32() },
    ...{ errorCode: input.readInt16(), sessionId: input.readInt32() },
    responses: await input.readArrayAsync(async () => ({
      topicName: input.readString(),
      partitions: await input.readArrayAsync(readPartition),
    })),
  };
}

async function readRecords(bytes: Buffer): Promise<object[]> {
  const batches: object[][] = [];
  for (let rest = bytes; rest.length >= batchField.rest;) {
    const size = batchField.rest + rest.readInt32BE(batchField.length);
    // The broker may cut the last batch short.
    if (size > rest.length) break;
    const batch = rest.subarray(0, size);
    try {
      batches.push((await decodeBatch(new Decoder(batch))).records);
    } catch (error) {
      if (!(error instanceof BatchTooLarge)) throw error;
      batches.push([placeholderFor(batch, error)]);
    }
    rest = rest.subarray(size);
  }
  return batches.flat();
}

/** One record at the batch's last offset, so that handling it moves the consumer past them all. */
function placeholderFor(batch: Buffer, { message }: BatchTooLarge): object {
  const first = batch.readBigInt64BE(batchField.firstOffset);
  const last = first + BigInt(batch.readInt32BE(batchField.lastOffsetDelta));
  return {
    ...{ offset: String(last), key: null, value: null, headers: {}, isControlRecord: false },
    unreadable: `the messages at the offsets ${first} to ${last} were not read: ${message}`,
    batchContext: {
      producerId: String(batch.readBigInt64BE(batchField.producerId)),
      inTransaction: (batch.readInt16BE(batchField.attributes) & transactionalBit) !== 0,
    },
  };
}
