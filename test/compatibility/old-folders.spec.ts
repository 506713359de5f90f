/**
 * Data folders that earlier releases made must open with the same figures. Never change one. To add one for
 * this release: RECORD_FOLDER=VERSION npx jest test/compatibility/old-folders
 */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BookClient } from '@counterfoil/client';
import { projectInThisThread, startServer } from '@counterfoil/server';
import { unzipSync, zipSync } from 'fflate';
import { examples } from '../../libs/api/contract/src/inbox/examples';
import { ofx } from '../../libs/formats/bank-files/test/bank-files';
import { hledgerJournal, ledgerJournal } from '../fuzz/seeds';
import { totalsOf, transfer } from '../support/books';
import { closedAfterEach, scratchFolder } from '../support/scratch';
import { eventually } from '../support/waiting';

const fixtures = join(__dirname, '../fixtures/folders');
const token = 'secret';
const closedLater = closedAfterEach();

async function serve(folder, time, options = {}) {
  const failures = [];
  const server = await startServer({
    ...{ folder, token, host: '127.0.0.1', port: 0, startProjectors: projectInThisThread },
    ...{ now: () => new Date(time), log: (error) => failures.push(error), ...options },
  });
  const request = async (method, path, body?, headers = {}) => {
    const response = await fetch(`${server.url}/v1/books/${path}`, {
      method,
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json', ...headers },
      body: body && JSON.stringify(body),
    });
    const answer = await response.json();
    if (!response.ok) throw new Error(`${method} ${path}: ${answer.detail}`);
    return answer;
  };
  return { ...server, failures, request, book: (name) => new BookClient({ url: server.url, token }, name) };
}

async function figuresOf({ book, request }, name) {
  const { position, accounts } = await eventually(() => book(name).balance({ minPosition: 'latest' }));
  const listed = async (path, fields) => {
    const answer = await request('GET', `${name}/${path}?limit=1000`);
    return Object.values(answer)
      .find(Array.isArray)
      .map((record) =>
        fields
          .map((field) => record[field])
          .join(' ')
          .trim(),
      );
  };
  return {
    position,
    hash: (await book(name).audit.checkChain()).hash,
    balances: totalsOf({ accounts }, 'own'),
    halfway: totalsOf(await book(name).balance({ asOf: position >> 1, depth: 1 })),
    atMarket: totalsOf(await book(name).balance({ value: 'market', depth: 1 })),
    invoices: await listed('invoices', ['number', 'state', 'gross', 'open']),
    bills: await listed('bills', ['number', 'state', 'gross', 'open']),
    payments: await listed('payments', ['number', 'amount', 'unapplied']),
    bankLines: await listed('statement-lines', ['date', 'amount', 'state']),
  };
}

/** Sent again to a later release, none of these may change a figure: it has to recognise them. */
const repeatable = [
  ...[
    ['ledger', ledgerJournal],
    ['hledger', hledgerJournal],
  ].map(([dialect, text]) => [
    'POST',
    `${dialect}/imports`,
    { files: [{ path: 'main.journal', text }], dialect },
  ]),
  ['POST', 'shop/entries', transfer('75.25'), { 'idempotency-key': 'rent' }],
  ...Object.entries(examples).map(([name, data]) => {
    const type = `counterfoil.${name.replace('creditNote', 'credit-note')}`;
    return ['POST', 'shop/inbox', { specversion: '1.0', source: 'erp', id: name, type, data }];
  }),
];
const statement = {
  ...{ name: 'march.ofx', account: 'Assets:Bank' },
  content: ofx([
    ['20260301', '-75.25', 'A', 'Rent'],
    ['20260309', '-4.50', 'B', 'Fee'],
  ]),
};

async function importStatement(book, file) {
  const { id } = await book.bank.stage(file);
  await book.bank.runJob(id, 'match');
  await book.bank.runJob(id, 'import', { post: true, unmapped: true });
}

async function record(version) {
  const [folder, time] = [scratchFolder(), '2026-06-15T12:00:00Z'];
  const server = await serve(folder, time, { demo: true, snapshotInterval: 5 });
  await server.book('shop').open({ currency: 'USD' });
  for (const request of repeatable) await server.request(...request);
  await importStatement(server.book('shop'), statement);
  const viewer = (await server.book('shop').access.createToken({ name: 'reports', role: 'viewer' })).token;
  const figures = {};
  for (const name of ['demo', 'ledger', 'hledger', 'shop']) figures[name] = await figuresOf(server, name);
  await server.close();
  const files = Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]),
  );
  files['sent.json'] = Buffer.from(JSON.stringify({ time, viewer, repeatable, statement }));
  mkdirSync(fixtures, { recursive: true });
  writeFileSync(join(fixtures, `${version}.zip`), zipSync(files, { level: 9 }));
  writeFileSync(join(fixtures, `${version}.json`), JSON.stringify(figures, null, 2));
}

if (process.env.RECORD_FOLDER) it('records a folder', () => record(process.env.RECORD_FOLDER));
else
  describe.each(readdirSync(fixtures).filter((name) => name.endsWith('.zip')))(
    'the folder in %s',
    (archive) => {
      const expected = JSON.parse(readFileSync(join(fixtures, archive.replace(/zip$/, 'json')), 'utf8'));
      const { 'sent.json': sentBytes, ...files } = unzipSync(readFileSync(join(fixtures, archive)));
      const sent = JSON.parse(Buffer.from(sentBytes).toString());

      it.each([
        ['as it is', Object.keys(files)],
        ['without its derived files', ['events.sqlite', 'access.sqlite']],
      ])('opens %s with the same figures, and knows what it was sent', async (_, names) => {
        const folder = scratchFolder();
        for (const name of names) writeFileSync(join(folder, name), files[name]);
        const server = closedLater(await serve(folder, sent.time));
        for (const [name, figures] of Object.entries(expected))
          expect(await figuresOf(server, name)).toEqual(figures);

        for (const request of sent.repeatable) await server.request(...request);
        await importStatement(server.book('shop'), sent.statement);
        for (const [name, { balances }] of Object.entries(expected))
          expect((await figuresOf(server, name)).balances).toEqual(balances);

        const { position } = await server.book('shop').post(transfer('1'));
        const viewer = new BookClient({ url: server.url, token: sent.viewer }, 'shop');
        expect((await viewer.balance({ minPosition: position })).position).toBe(position);
        expect(server.failures).toEqual([]);
      });
    },
  );
