/** Through the built worker. */
import { resolve } from 'node:path';
import { closedAfterEach } from '../../../../test/support/scratch';
import { UploadReader } from './upload-reader';

const own = closedAfterEach();
const readerWith = (limits?) => own(new UploadReader(resolve('dist/upload-worker.js'), limits));
const table = (rows, row = '2026-03-01,Rent,-1.00\n') => ({
  text: `Date,Description,Amount\n${row.repeat(rows)}`,
});

it('leaves this thread free while it reads, and answers each caller with its own file or refusal', async () => {
  const reader = readerWith();
  let turns = 0;
  const timer = setInterval(() => turns++, 1);
  const [large, doubtful, small] = await Promise.allSettled([
    reader.read('statements', table(5_000)),
    reader.read('preview', table(1, '01/02/2026,Rent,-1.00\n')),
    reader.read('statements', table(1)),
  ]);
  clearInterval(timer);
  expect(turns).toBeGreaterThan(5);
  expect(large.value[0].lines).toHaveLength(5_000);
  expect(doubtful.reason.toJSON()).toMatchObject({
    status: 422,
    code: 'ambiguous_file',
    option: 'dateOrder',
  });
  expect(small.value[0].lines).toEqual([{ date: '2026-03-01', description: 'Rent', amount: '-1.00' }]);
});

it('refuses a file that takes too much memory, and reads the next', async () => {
  const reader = readerWith({ heapMbMax: 32 });
  await expect(reader.read('statements', table(199_000))).rejects.toMatchObject({
    status: 413,
    message: expect.stringContaining('more memory'),
  });
  expect(await reader.read('statements', table(1))).toHaveLength(1);
});

it('refuses a file that takes too long, and one too many', async () => {
  const reader = readerWith({ readMsMax: 1, waitingMax: 1 });
  const outcomes = await Promise.allSettled([1, 2].map(() => reader.read('preview', table(1))));
  expect(outcomes.map(({ reason }) => [reason.status, reason.message])).toEqual([
    [413, expect.stringContaining('limit of 1 ms')],
    [429, expect.stringContaining('waiting to be read')],
  ]);
});
