/** The files of a data folder, damaged in each way that a disk or a person could. */
import { cpSync, rmSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { BookClient } from '@counterfoil/client';
import { InboxConsumer } from '@counterfoil/command';
import { openSqliteEventStore, openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { projectInThisThread, startServer } from '@counterfoil/server';
import { textOf, totalsOf, transfer } from '../support/books';
import { overwrite, pagesOf, tamper } from '../support/damage';
import { useProgram } from '../support/program';
import { replicaOn } from '../support/replica';
import { closedAfterEach, scratchFolder } from '../support/scratch';
import { eventually } from '../support/waiting';

const token = 'secret';
const closedLater = closedAfterEach();
const program = useProgram();
const template = scratchFolder();
let firstPost;

async function serve(folder) {
  const logged = [];
  const log = (error) => logged.push(String(error?.message ?? error));
  const options = { folder, token, host: '127.0.0.1', port: 0, log, snapshotInterval: 50, waitMs: 300 };
  const server = await startServer({ ...options, startProjectors: projectInThisThread });
  const book = (name) => new BookClient({ url: server.url, token }, name);
  return { ...server, logged, a: book('a'), b: book('b') };
}

function copyOfTemplate() {
  const folder = scratchFolder();
  cpSync(template, folder, { recursive: true });
  return folder;
}

/** Waits out a rebuild. Until then the only answer may be that the reports are not ready. */
async function rentIn(book) {
  const unlessWaiting = (error) => (error.problem?.status === 503 ? Promise.reject(error) : error);
  const answer = await eventually(() => book.balance({ minPosition: 'latest' }).catch(unlessWaiting), 30_000);
  if (answer instanceof Error) throw answer;
  return totalsOf(answer)['Expenses'];
}

beforeAll(async () => {
  const { a, b, close } = await serve(template);
  for (const book of [a, b]) {
    await book.open();
    firstPost = await book.post(transfer('1'), 'first');
    await book.postBatch(Array(199).fill(transfer('1')));
    await book.post(transfer('1'));
    await rentIn(book);
  }
  await close();
});

describe('a damaged log', () => {
  const at = (position) => `WHERE book = 'b' AND position = ${position}`;
  const change = (position) => `UPDATE events SET line = replace(line, 'Rent', 'Fees') ${at(position)}`;
  const edited = (statement) => (file) => tamper(file, statement);

  it.each([
    ['an event before the snapshot is changed', edited(change(7)), 7],
    ["the snapshot's own event is garbled", edited(`UPDATE events SET line = 'x' ${at(201)}`), 201],
    ['the last event is changed', edited(change(202)), 202],
    ['an event is removed', edited(`DELETE FROM events ${at(90)}`), 90],
    ['the last event is removed', edited(`DELETE FROM events ${at(202)}`), 202],
    [
      'a page of the file is overwritten',
      (file) => overwrite(file, ...pagesOf(file, 'events').at(-5)),
      expect.any(Number),
    ],
  ])('stops writes to that book alone when %s', async (_, damage, position) => {
    const folder = copyOfTemplate();
    damage(join(folder, 'events.sqlite'));
    const { a, b, logged, url } = closedLater(await serve(folder));
    for (const attempt of [1, 2]) {
      await expect(b.post(transfer(`${attempt}`))).rejects.toMatchObject({
        problem: {
          status: 503,
          code: 'log_damaged',
          position,
          detail: expect.stringContaining('"b" is damaged at position'),
        },
      });
    }
    expect(await b.audit.checkChain()).toMatchObject({ position: 202, state: 'broken', fault: { position } });
    expect(logged[0]).toContain('is damaged');
    const metrics = await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${token}` } });
    expect(await metrics.text()).toContain('\ncounterfoil_damaged_books 1\n');
    await a.post(transfer('1'));
    expect(await rentIn(a)).toBe('202 USD');
  });

  it('never puts a changed figure into a report, and takes writes again once it is mended', async () => {
    const folder = copyOfTemplate();
    const respell = (from, to) =>
      tamper(
        join(folder, 'events.sqlite'),
        `UPDATE events SET line = replace(line, '${from}"', '${to}"') ${at(7)}`,
      );
    rmSync(join(folder, 'read-models.sqlite'));
    respell('Expenses:Rent', 'Assets:Mine');
    const { a, b } = closedLater(await serve(folder));
    expect(await rentIn(a)).toBe('201 USD');
    await expect(b.balance()).rejects.toMatchObject({ problem: { status: 503 } });
    await expect(b.post(transfer('1'))).rejects.toMatchObject({ problem: { code: 'log_damaged' } });
    respell('Assets:Mine', 'Expenses:Rent');
    await b.post(transfer('1'));
    expect(await rentIn(b)).toBe('202 USD');
  });

  it('is repaired, with the events after the damage, by topping up an earlier backup', async () => {
    const [folder, saved, restored] = [copyOfTemplate(), scratchFolder(), scratchFolder()];
    const { b, url } = closedLater(await serve(folder));
    const backUp = (to) =>
      program.run(['backup', to], { env: { COUNTERFOIL_URL: url, COUNTERFOIL_TOKEN: token } });
    await backUp(saved);
    await b.post(transfer('1'));
    tamper(join(folder, 'events.sqlite'), change(7));
    expect(await backUp(scratchFolder())).toMatchObject({
      ...{ status: 1, stdout: expect.stringContaining('a: saved 202 events') },
      stderr: expect.stringContaining('b: bad event at position 7'),
    });
    expect((await backUp(saved)).stdout).toContain('b: saved 1 event,');
    await program.run(['restore', saved, '--to', restored]);
    expect(await rentIn(closedLater(await serve(restored)).b)).toBe('202 USD');
  });

  it('is named at the start if it is behind the read models, as when its file is gone', async () => {
    const folder = copyOfTemplate();
    rmSync(join(folder, 'events.sqlite'));
    const { stop } = await program.serve(['--data', folder]);
    expect((await stop()).stderr).toMatch(
      /^The log of "a" ends at position 0, but its reports had reached 202/,
    );
  });

  it("refuses that book's inbox messages instead of holding up those behind them", async () => {
    const file = join(copyOfTemplate(), 'events.sqlite');
    tamper(file, change(7));
    const stores = [openSqliteEventStore(file), openSqliteSnapshotStore(':memory:')].map(closedLater);
    const outcomes = [];
    const inbox = new InboxConsumer(
      replicaOn(...stores).commands,
      { recall: async () => [], remember: async () => undefined },
      {
        publish: async (_, messages) => outcomes.push(...messages.map(({ value }) => JSON.parse(value).data)),
      },
    );
    const event = {
      specversion: '1.0',
      source: 'erp',
      id: '1',
      type: 'counterfoil.entry',
      data: transfer('1'),
    };
    await inbox.handle(
      ['b', 'a'].map((book) => ({
        key: Buffer.from(book),
        headers: {},
        value: Buffer.from(JSON.stringify(event)),
      })),
    );
    expect(outcomes).toMatchObject([
      { outcome: 'refused', problem: { code: 'log_damaged' } },
      { outcome: 'accepted' },
    ]);
  });
});

describe.each([
  ['read-models.sqlite', 'totals'],
  ['read-models.sqlite', 'checkpoints'],
  ['snapshots.sqlite', 'segments'],
])('%s, which has the table %s,', (name, table) => {
  const ofTable = [
    'loses the pages of that table',
    (file) => pagesOf(file, table).forEach((page) => overwrite(file, ...page)),
  ];
  const ofFile = [
    ['is deleted', (file) => rmSync(file)],
    ['is overwritten', (file) => overwrite(file)],
    ['is overwritten after its header', (file) => overwrite(file, 100)],
    ['is cut in half', (file) => truncateSync(file, statSync(file).size / 2)],
  ];

  it.each(table === 'checkpoints' ? [ofTable] : [ofTable, ...ofFile])(
    'is made again if it %s',
    async (_, damage) => {
      const folder = copyOfTemplate();
      damage(join(folder, name));
      const { a, b } = closedLater(await serve(folder));
      expect(await b.post(transfer('1'), 'first')).toEqual(firstPost);
      await b.post(transfer('1'));
      expect([await rentIn(b), await rentIn(a)]).toEqual(['202 USD', '201 USD']);
    },
  );
});

it('makes the read models again when a row no longer parses', async () => {
  const folder = copyOfTemplate();
  tamper(join(folder, 'read-models.sqlite'), "UPDATE entries SET entry = '{' WHERE position = 9");
  const { b } = closedLater(await serve(folder));
  await expect(textOf(b.journal())).rejects.toThrow();
  expect((await eventually(() => textOf(b.journal()), 30_000)).match(/Rent$/gm)).toHaveLength(201);
});

it('does not believe a snapshot that reads well but has changed', async () => {
  const folder = copyOfTemplate();
  tamper(
    join(folder, 'snapshots.sqlite'),
    `UPDATE segments SET facts = replace(facts, '"to":2', '"to":3') WHERE topic = 'key:first'`,
  );
  const { b } = closedLater(await serve(folder));
  expect(await b.post(transfer('1'), 'first')).toEqual(firstPost);
});

it('renews both files when they are ruined under the running program', async () => {
  const folder = copyOfTemplate();
  const { url, stop } = await program.serve(['--data', folder], { COUNTERFOIL_ADMIN_TOKEN: token });
  const book = new BookClient({ url, token }, 'b');
  for (const name of ['read-models.sqlite', 'snapshots.sqlite']) overwrite(join(folder, name));
  await book.post(transfer('1'));
  expect(await rentIn(book)).toBe('202 USD');
  const { status, stderr } = await stop();
  expect([status, stderr.trim().split('\n').sort()]).toEqual([
    0,
    ['read-models', 'snapshots'].map((name) => expect.stringContaining(`${name}.sqlite is damaged`)),
  ]);
});
