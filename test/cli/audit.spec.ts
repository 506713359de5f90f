import { generateKeyPairSync } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BookClient } from '@counterfoil/client';
import Database from 'better-sqlite3';
import { textOf, totalsOf, transfer } from '../support/books';
import { rehashed } from '../support/damage';
import { useProgram } from '../support/program';
import { useServer } from '../support/server';

const server = useServer();
const program = useProgram();
const run = (line, url = server.url) =>
  program.run(line.split(' '), { env: { COUNTERFOIL_URL: url, COUNTERFOIL_TOKEN: server.token } });
const inHome = (file) => join(program.home, file);
const refused = (words) => ({ status: 1, stderr: expect.stringContaining(words) });
const linesOf = async (book) => (await textOf(book.events())).trimEnd().split('\n');
const write = (file, lines) => writeFileSync(inHome(file), lines.join('\n'));

async function bookWithRent(name) {
  const book = server.book(name);
  await book.open();
  for (const quantity of ['100', '20.50', '3']) await book.post(transfer(quantity));
  return book;
}

it('holds a log against checkpoints, across a change of key', async () => {
  const book = await bookWithRent('signed');
  await run('keygen first');
  expect(statSync(inHome('first')).mode & 0o777).toBe(0o600);
  const kept = [
    await run('checkpoint --book signed --key first'),
    await run('keygen second --replaces first'),
  ];
  await book.post(transfer('4'));
  kept.push(await run('checkpoint --book signed --key second'));
  writeFileSync(inHome('kept'), kept.map(({ stdout }) => stdout).join(''));

  const lines = await linesOf(book);
  write('whole', lines);
  write('short', lines.slice(0, -1));
  write('forged', rehashed(lines.map((line) => line.replaceAll('20.50', '10.50'))));
  writeFileSync(
    inHome('curve'),
    generateKeyPairSync('ec', { namedCurve: 'P-256' }).publicKey.export({ type: 'spki', format: 'pem' }),
  );
  const verify = (file) => run(`verify ${file} --checkpoints kept --key first.pub`);
  expect(await verify('whole')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2 checkpoints, up to position 5'),
  });
  expect(await verify('short')).toMatchObject(refused('position 5: the log is cut short'));
  expect(await verify('forged')).toMatchObject(refused('position 4: the checkpoint of'));
  expect(await run('verify whole --checkpoints kept --key curve')).toMatchObject(
    refused('curve: it is not an'),
  );
  expect(await run('keygen first')).toMatchObject(refused('never overwritten'));
});

it('finds a figure that was changed in the read models, and a log that is not the exported one', async () => {
  const book = await bookWithRent('cooked');
  const lines = await linesOf(book);
  expect(JSON.parse((await run('audit --book cooked --as-of 3 --json')).stdout)).toMatchObject({
    ok: true,
    entries: 3,
    accounts: [
      { own: [{ quantity: '-120.50' }] },
      { account: 'Expenses:Rent', own: [{ quantity: '120.50' }] },
    ],
    differences: [],
  });

  const other = await bookWithRent('burnt');
  await other.settings({ minPosition: 'latest' });
  const models = new Database(join(server.folder, 'read-models.sqlite'));
  models.exec("UPDATE totals SET quantity = '99' WHERE book = 'burnt' AND quantity = '123.50'");
  models.close();
  expect(await run('audit --book burnt')).toMatchObject({
    ...refused('differ from the log in 1 account'),
    stdout: expect.stringMatching(/Expenses:Rent +123.50 USD +99.00 USD/),
  });

  write('other', rehashed(lines.map((line) => line.replaceAll('20.50', '10.50'))));
  expect(await run('audit other --book cooked')).toMatchObject(refused('hashes at position 4 differ'));
});

it('backs up under load, tops up, and restores the same books from the log alone', async () => {
  const book = await bookWithRent('busy');
  let isDone = false;
  const posting = (async () => {
    for (let count = 0; !isDone && count < 300; count++) await book.postBatch(Array(10).fill(transfer('1')));
  })();
  expect(await run('backup saved')).toMatchObject({ status: 0, stderr: '' });
  isDone = true;
  await posting;
  await book.post(transfer('7'), 'last');
  expect(await run('backup saved --book busy')).toMatchObject({ status: 0, stderr: '' });
  const text = await textOf(book.events());
  expect(readFileSync(inHome('saved/busy.jsonl'), 'utf8')).toBe(text);

  expect(await run('restore saved --to restored')).toMatchObject({ status: 0, stderr: '' });
  const { url, stop } = await program.serve(['--data', 'restored'], {
    COUNTERFOIL_ADMIN_TOKEN: server.token,
  });
  const copy = new BookClient({ url, token: server.token }, 'busy');
  const figures = async (client) => totalsOf(await client.balance({ minPosition: 'latest' }));
  expect(await figures(copy)).toEqual(await figures(book));
  await copy.post(transfer('7'), 'last');
  expect(await textOf(copy.events())).toBe(text);

  // The two have now gone separate ways, and the backup follows only the one that it is of.
  await Promise.all([copy.post(transfer('8')), book.post(transfer('9'))]);
  await run('backup saved --book busy');
  expect(await run('backup saved --book busy', url)).toMatchObject(refused('it is left as it is'));
  expect(readFileSync(inHome('saved/busy.jsonl'), 'utf8')).toBe(await textOf(book.events()));
  expect(readdirSync(inHome('saved')).filter((name) => !name.endsWith('.jsonl'))).toEqual([]);
  await stop();

  writeFileSync(inHome('saved/busy.jsonl'), text.replace('20.50', '20.51'));
  expect(await run('restore saved --to never')).toMatchObject(refused('busy.jsonl: bad event at position 3'));
  expect(readdirSync(program.home)).not.toContain('never');
});
