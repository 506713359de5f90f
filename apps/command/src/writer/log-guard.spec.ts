import { firstPreviousHash, seal } from '@counterfoil/event-store';
import { eventually } from '../../../../test/support/waiting';
import { LogGuard } from './log-guard';

it('checks a long log beside the writes, and stops them when it finds damage', async () => {
  let previousHash = firstPreviousHash;
  const lines = Array.from({ length: 3_000 }, (_, index) => {
    const { event, line } = seal({ book: 'b', position: index + 1, data: 'sound', previousHash });
    previousHash = event.hash;
    return index === 2_500 ? line.replace('sound', 'wrong') : line;
  });
  const store = {
    head: async () => 1_000_000,
    read: async (_, after, limit) => lines.slice(after, after + limit),
  };
  const logged = [];
  const guard = new LogGuard('b', store, (error) => logged.push(error));
  await guard.clear();
  await eventually(() => expect(logged).toMatchObject([{ position: 2_501 }]));
  await expect(guard.clear()).rejects.toThrow('damaged at position 2501');
});
