import fc from 'fast-check';
import Batch from 'kafkajs/src/consumer/batch';
import { markAborted } from './aborted-transactions';

const step = fc.record({
  producerId: fc.constantFrom('a', 'b', 'c', 'plain'),
  does: fc.constantFrom('send', 'send', 'send zeros', 'commit', 'abort'),
});

/** A partition as a broker keeps it, which lists aborted transactions in the order in which they ended. */
function partitionOf(steps) {
  const [records, aborted, open] = [[], [], new Map()];
  const append = (producerId, key, isControlRecord) => {
    const batchContext = { producerId, inTransaction: producerId !== 'plain' };
    return records[records.push({ offset: String(records.length), key, isControlRecord, batchContext }) - 1];
  };
  for (const { producerId, does } of [
    ...steps,
    ...[...'abc'].map((id) => ({ producerId: id, does: 'abort' })),
  ]) {
    if (does.startsWith('send')) {
      const record = append(producerId, Buffer.from(does === 'send' ? 'book' : [0, 0, 0, 0]), false);
      if (producerId === 'plain') record.counts = true;
      else open.set(producerId, [...(open.get(producerId) ?? []), record]);
    } else if (open.has(producerId)) {
      const sent = open.get(producerId);
      const { offset } = append(producerId, Buffer.from([0, 0, 0, Number(does === 'commit')]), true);
      if (does === 'commit') for (const record of sent) record.counts = true;
      else aborted.push({ producerId, firstOffset: sent[0].offset, last: Number(offset) });
      open.delete(producerId);
    }
  }
  return { records, aborted };
}

it('leaves just the committed messages, however transactions overlap and wherever a fetch starts', () => {
  fc.assert(
    fc.property(fc.array(step, { maxLength: 30, size: 'max' }), fc.nat(10), (steps, from) => {
      const { records, aborted } = partitionOf(steps);
      const fetched = {
        messages: records.slice(from),
        abortedTransactions: aborted.filter(({ last }) => last >= from),
      };
      markAborted(fetched);
      const delivered = new Batch('inbox', String(from), fetched).messages;
      expect(delivered).toEqual(records.slice(from).filter(({ counts }) => counts));
    }),
    { seed: 1, numRuns: 300 },
  );
});
