import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { program, useProgram } from '../support/program';

const { home, run, serve, launch } = useProgram();
const data = join(home, 'data');
const write = (name, content) => (
  mkdirSync(dirname(join(home, name)), { recursive: true }),
  writeFileSync(join(home, name), content)
);
const lunch = '2026-01-05 Café\n  Expenses:Food  €12.50\n  Assets:Cash\n';
const lunchBalance =
  '             €-12.50  Assets:Cash\n              €12.50  Expenses:Food\n--------------------\n                   0\n';
const failure = (pattern) => ({ status: 1, stdout: '', stderr: expect.stringMatching(pattern) });

describe('without a server', () => {
  it('prints a long report whole to a slow reader, and stops quietly when its reader does', async () => {
    write('lunches.journal', lunch.repeat(3_000));
    const through = (reader) =>
      launch('bash', ['-o', 'pipefail', '-c', `node "${program}" reg -f lunches.journal | ${reader}`]).ended;
    const [slow, early] = await Promise.all([
      through("(sleep 0.5; wc -l | tr -d ' ')"),
      through('head -c 2'),
    ]);
    expect(slow).toEqual({ status: 0, stdout: '6000\n', stderr: '' });
    expect(early).toEqual({ status: 0, stdout: '26', stderr: '' });
  });

  it('reports under a Node that cannot use the compiled code', async () => {
    const env = { NODE_OPTIONS: '--disallow-code-generation-from-strings' };
    expect((await run(['bal', '-f', '-'], { input: lunch, env })).stdout).toBe(lunchBalance);
  });

  it('reports on a file or standard input, loading no framework or driver', async () => {
    write('lunch.journal', lunch);
    write('spy.js', "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')))");
    const { stdout, stderr } = await run(['balance', '-f', 'lunch.journal'], {
      env: { NODE_OPTIONS: '-r ./spy.js' },
    });
    expect(stdout).toBe(lunchBalance);
    expect(stderr).toMatch('counterfoil.js');
    expect(stderr).not.toMatch(/nestjs|sqlite|kysely|program\.js/);
    expect((await run(['ledger', '-f', '-', 'bal'], { input: lunch })).stdout).toBe(lunchBalance);
  });

  it.each([
    [['balance', '-f', 'none.journal'], /^counterfoil: there is no file "none.journal"\n$/],
    [['balance', '-f', '.'], /it is a folder\n$/],
    [['balance', '-f', 'lunch.journal', '--sideways'], /--sideways is not supported/],
    [['balance'], /-f FILE or a book/],
    [['balance', '--book', 'x'], /no server is running/],
    [['imprt'], /Did you mean import/],
    [['serve', '--port', 'many'], /A port is a number/],
    [['verify', 'none.jsonl'], /^counterfoil: .*none.jsonl.*\n$/],
    [['rebuild', '--data', 'nowhere'], /no books in nowhere/],
  ])('explains %j', async (args, pattern) => {
    expect(await run(args)).toEqual(failure(pattern));
  });
});

describe('with a server', () => {
  let server;
  beforeAll(async () => void (server = await serve(['--data', data, '--demo'])));

  it('keeps its token to its owner, and out of its output', () => {
    expect(statSync(join(data, 'admin-token')).mode & 0o777).toBe(0o600);
    expect(server.output.stdout).not.toContain(readFileSync(join(data, 'admin-token'), 'utf8').trim());
  });

  it('has a demo book that balances at cost and has a budget', async () => {
    expect((await run(['balance', '--book', 'demo', 'Assets:Investments'])).stdout).toMatch('80 FUND');
    expect((await run(['budget', '--book', 'demo', 'Rent'])).stdout).toMatch('100%');
  });

  it('refuses a second server on its folder or port in one line', async () => {
    expect(await run(['serve', '--data', data, '--port', '0'])).toEqual(
      failure(/^counterfoil: the data folder .* is already in use.*\n$/),
    );
    expect(await run(['serve', '--data', 'other', '--port', new URL(server.url).port])).toEqual(
      failure(/^counterfoil: port \d+ .* already in use.*\n$/),
    );
  });

  it('imports a journal with its includes, and shows it at once', async () => {
    write('books/main.journal', 'include ../years/*.journal\n');
    write('years/2026.journal', Buffer.from(`\ufeff${lunch}`, 'utf16le'));
    expect(await run(['import', 'books/main.journal', '--book', 'home'])).toEqual({
      status: 0,
      stdout: expect.stringContaining('1 entry added'),
      stderr: '',
    });
    expect((await run(['balance', '--book', 'home'])).stdout).toBe(lunchBalance);
  });

  it('draws a progress bar on a terminal', async () => {
    write('terminal.js', 'process.stderr.isTTY = true');
    const { stderr } = await run(['import', 'lunch.journal', '--book', 'bar'], {
      env: { NODE_OPTIONS: '-r ./terminal.js' },
    });
    expect(stderr).toMatch(/Checking .*░+ 0%/);
  });

  it('shows the place and text of a journal error', async () => {
    write('bad.journal', lunch.replace('€12.50', '€12.50.1'));
    expect(await run(['import', 'bad.journal', '--book', 'bad'])).toEqual(
      failure(/bad.journal:2: .*\n {2}2 \| {3}Expenses:Food {2}€12.50.1\n$/),
    );
  });

  it('exports a log that verifies until it is changed', async () => {
    const { stdout: log } = await run(['export', '--book', 'home', '--format', 'events']);
    write('log.jsonl', Buffer.from(`\ufeff${log.replaceAll('\n', '\r\n')}`, 'utf16le'));
    expect(await run(['verify', 'log.jsonl'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^ok: 4 events/),
    });
    expect(await run(['verify', '-'], { input: log.replace('12.50', '13.50') })).toEqual(
      failure(/position 3/),
    );
  });

  it('stops quietly when its reader does', async () => {
    const { ended } = launch('bash', [
      '-o',
      'pipefail',
      '-c',
      `node "${program}" export --book demo --format events | head -c 1`,
    ]);
    expect(await ended).toEqual({ status: 0, stdout: '{', stderr: '' });
  });

  it('sends the local token to no other address, and reports a wrong one', async () => {
    expect(
      await run(['balance', '--book', 'home'], { env: { COUNTERFOIL_URL: `${server.url}/elsewhere` } }),
    ).toEqual(failure(/set COUNTERFOIL_TOKEN/));
    expect(await run(['balance', '--book', 'home'], { env: { COUNTERFOIL_TOKEN: 'wrong' } })).toEqual(
      failure(/token is not valid/),
    );
  });

  it('rebuilds while it runs, and by itself if the read models are damaged', async () => {
    expect((await run(['rebuild', '--book', 'home'])).stdout).toBe('Rebuilt home from 4 events\n');
    expect((await run(['balance', '--book', 'home'])).stdout).toBe(lunchBalance);
    expect(await server.stop()).toMatchObject({ status: 0, stderr: '' });
    for (const name of ['read-models', 'snapshots'])
      write(`data/${name}.sqlite`, 'not a database'.repeat(100));
    server = await serve(['--data', data]);
    expect((await run(['balance', '--book', 'home'])).stdout).toBe(lunchBalance);
  });
});
