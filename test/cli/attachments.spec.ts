import { hash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSqliteAttachmentStore } from '@counterfoil/attachment-store/sqlite';
import Database from 'better-sqlite3';
import { textOf, transfer } from '../support/books';
import { useProgram } from '../support/program';
import { useServer } from '../support/server';

const server = useServer();
const program = useProgram();
const run = (line) =>
  program.run(line.split(' '), { env: { COUNTERFOIL_URL: server.url, COUNTERFOIL_TOKEN: server.token } });
const inHome = (file) => join(program.home, file);
const receipt = Buffer.from('Rent for March, received with thanks');
const id = hash('sha256', receipt);
const saying = (status, stream, words) => ({ status, [stream]: expect.stringContaining(words) });

async function storedIn(folder) {
  const store = openSqliteAttachmentStore(inHome(`${folder}/attachments.sqlite`));
  return store.get('flat', { id, size: receipt.length }).finally(() => store.close());
}

it('takes attachments through backup, restore and migrate, and names one that was swapped', async () => {
  const book = server.book('flat');
  await book.open();
  const entry = await book.post(transfer('100'));
  writeFileSync(inHome('receipt.txt'), receipt);
  expect(await run(`attachment add receipt.txt --book flat --to ${entry.id}`)).toMatchObject({
    stdout: `${id}\n`,
  });
  expect(await run('backup saved')).toMatchObject(saying(0, 'stdout', 'saved 1 attachment'));
  expect(await run('restore saved --to first')).toMatchObject(saying(0, 'stdout', 'copied 1 attachment'));
  expect(await run('migrate --from first --to second')).toMatchObject({ status: 0, stderr: '' });
  expect(await storedIn('second')).toEqual(receipt);

  writeFileSync(inHome('alone.jsonl'), await textOf(book.events()));
  expect(await run('restore alone.jsonl --to third')).toMatchObject(
    saying(0, 'stderr', '1 attachment of "flat" not copied'),
  );

  const store = new Database(join(server.folder, 'attachments.sqlite'));
  store.prepare('UPDATE attachment_parts SET bytes = ?').run(Buffer.from('Forged'));
  store.close();
  expect(await run('audit --book flat')).toMatchObject(
    saying(1, 'stderr', `(${id}) does not match its hash`),
  );
  expect(await run('backup saved')).toMatchObject({ status: 0 });
  expect(readFileSync(inHome(`saved/flat.attachments/${id}`))).toEqual(receipt);

  writeFileSync(inHome(`saved/flat.attachments/${id}`), 'Forged');
  expect(await run('restore saved --to fourth')).toMatchObject(
    saying(1, 'stderr', `(${id}) does not match its hash`),
  );
  expect(await storedIn('fourth')).toBe('missing');
});
