/** Our hledger routes beside the real hledger-web, each with the same journal. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { textOf } from '../support/books';
import { describeIf, oracle } from '../support/oracles';
import { scratchFolder } from '../support/scratch';
import { useServer } from '../support/server';

const journal = resolve('test/fixtures/hledger-ui/household.journal');
const isInstalled = /^hledger-web 1\.25\b/.test(String(spawnSync('hledger-web', ['--version']).stdout));

/** Trailing zeros, which hledger drops from whatever it has multiplied, are no part of a quantity's value. */
function trimmed({ decimalMantissa, decimalPlaces, floatingPoint }) {
  return decimalPlaces > 0 && decimalMantissa % 10 === 0
    ? trimmed({ decimalMantissa: decimalMantissa / 10, decimalPlaces: decimalPlaces - 1, floatingPoint })
    : { decimalMantissa, decimalPlaces, floatingPoint };
}

/** A book has no paths or columns. hledger-web 1.25 leaves every declaration out, and we give them. */
const comparable = (json) =>
  JSON.parse(JSON.stringify(json), (key, value) => {
    if (['tsourcepos', 'baposition', 'adeclarationinfo'].includes(key)) return undefined;
    return key === 'aquantity' ? trimmed(value) : value;
  });

describeIf(isInstalled, 'hledger-web 1.25 is not installed', 'beside hledger-web', () => {
  const server = useServer();
  const file = join(scratchFolder(), 'household.journal');
  let [web, url, book] = [];
  const theirs = async (route) => (await fetch(`${url}/${route}`)).json();
  const ours = (route) => book.request('GET', `/hledger/${route}?minPosition=latest`);

  beforeAll(async () => {
    copyFileSync(journal, file);
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    const { port } = probe.address();
    await once(probe.close(), 'close');
    url = `http://127.0.0.1:${port}`;
    const args = ['--serve-api', '--host=127.0.0.1', `--port=${port}`, '-f', file];
    web = spawn('sh', ['-c', 'ulimit -d 4000000; exec hledger-web "$@"', 'sh', ...args], {
      cwd: join(file, '..'),
      env: { PATH: process.env.PATH, LANG: 'C.UTF-8' },
      stdio: 'ignore',
    });
    book = server.book();
    const files = [{ path: 'household.journal', text: readFileSync(journal, 'utf8') }];
    await server.request('POST', `/v1/books/${book.book}/imports`, { files, dialect: 'hledger' });
    for (let tries = 0; tries < 300 && !(await theirs('version').catch(() => false)); tries++)
      await sleep(100);
  });
  afterAll(() => web.kill() && once(web, 'close'));

  it.each(['version', 'accountnames', 'transactions', 'prices', 'accounts'])(
    'answers /%s alike',
    async (route) => {
      expect(comparable(await ours(route))).toEqual(comparable(await theirs(route)));
    },
  );

  it('lists the same commodities, but for the name that hledger gives an amount that is left out', async () => {
    expect(await ours('commodities')).toEqual(
      (await theirs('commodities')).filter((name) => name !== 'AUTO'),
    );
  });

  it('gives the same transactions for every account, under both names of the route', async () => {
    for (const account of [...(await theirs('accountnames')), 'nothing', 'asset']) {
      const expected = [account, comparable(await theirs(`accounttransactions/${account}`))];
      for (const route of ['accounttransactions', 'accounts'])
        expect([account, comparable(await ours(`${route}/${account}`))]).toEqual(expected);
    }
  });

  it('adds each transaction as hledger-web does', async () => {
    const added = await server.openBook();
    for (const transaction of await theirs('transactions')) {
      const body = JSON.stringify(transaction);
      const answer = await server.request('PUT', `/v1/books/${added.book}/hledger/add`, body);
      expect(answer).toMatchObject({ status: 201 });
    }
    const before = readFileSync(file, 'utf8');
    for (const transaction of await theirs('transactions')) {
      // The copies are added to a file in which these balances no longer hold.
      const { tpostings } = transaction;
      const body = JSON.stringify({
        ...transaction,
        tpostings: tpostings.map((posting) => ({ ...posting, pbalanceassertion: null })),
      });
      const headers = { 'content-type': 'application/json' };
      if (transaction.tindex > 2)
        expect((await fetch(`${url}/add`, { method: 'PUT', headers, body })).status).toBe(201);
    }
    const appended = readFileSync(file, 'utf8').slice(before.length);
    const print = (text, ...args) =>
      oracle(
        'hledger',
        ['-f-', 'print', '-x', '-c', '$1,000.00', '-c', '1.00 EUR', '-c', '1. ACME', ...args],
        text,
      );
    const printed = await textOf(added.run('hledger', ['print', '-x'], { minPosition: 'latest' }));
    expect(print(appended)).toContain('sell shares');
    expect(print(printed, '-b', '2024-02')).toBe(print(appended));
    expect(print(printed)).toBe(print(before));
  });
});
