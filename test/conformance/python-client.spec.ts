/** A client that `openapi-python-client` generates from the running server. Needs Python 3.11 and its package index. */
import { execFile } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { allRoutes } from '@counterfoil/contract/describe';
import { scratchFolder } from '../support/scratch';
import { useServer } from '../support/server';

const server = useServer();
const folder = scratchFolder();
const env = { ...process.env, PATH: `${folder}/venv/bin:${process.env.PATH}` };
const run = (command, ...args) => promisify(execFile)(command, args, { cwd: folder, env });

beforeAll(async () => {
  await run('python3', '-m', 'venv', 'venv');
  await run('pip', 'install', '--quiet', 'openapi-python-client==0.29.1');
  // The generator does not know JSON Lines, in which the log comes.
  writeFileSync(
    join(folder, 'config.yaml'),
    'content_type_overrides: { application/x-ndjson: text/plain }\n',
  );
  const generate = [
    'generate',
    '--url',
    `${server.url}/openapi.json`,
    '--meta',
    'none',
    '--output-path',
    'books',
  ];
  await run('openapi-python-client', ...generate, '--config', 'config.yaml', '--fail-on-warning').catch(
    ({ stdout, stderr }) => {
      throw new Error(stdout + stderr);
    },
  );
}, 300_000);

it('has a function for every route', () => {
  const modules = readdirSync(join(folder, 'books/api'), { recursive: true })
    .filter((path) => /\/[a-z]\w+\.py$/.test(path))
    .map((path) => path.replace(/^.*\/|_|\.py$/g, ''));
  expect(modules.sort()).toEqual(allRoutes.map(({ id }) => id.toLowerCase()).sort());
});

it('posts and reads back an invoice, aging and statements', async () => {
  env.PYTHONPATH = folder;
  const { stdout } = await run(
    'python',
    resolve('test/conformance/use_python_client.py'),
    server.url,
    server.token,
  );
  expect(JSON.parse(stdout)).toEqual({
    invoice: { state: 'approved', gross: '300.00', dueDate: '2025-03-31', lines: ['300.00'] },
    aging: { name: 'Harbour Cafe', balance: '300.00' },
    customerStatement: '300.00',
    netIncome: '300.00',
  });
});
