import { RecordBatch } from 'kafkajs/src/protocol/recordBatch/v0';
import record from 'kafkajs/src/protocol/recordBatch/record/v0';
import { poolBuffers } from './pooled-buffers';

it('encodes the same bytes as kafkajs does by itself', async () => {
  const encode = async () => {
    const records = [0, 1, 95, 96, 97, 600, 5_000, 70_000].map((size, offsetDelta) =>
      record({ offsetDelta, key: size ? 'book' : null, value: 'é'.repeat(size), headers: { name: 'value' } }),
    );
    return (await RecordBatch({ records, firstTimestamp: 1, maxTimestamp: 1 })).buffer.toString('hex');
  };
  const unpatched = await encode();
  poolBuffers();
  expect(await encode()).toBe(unpatched);
});
