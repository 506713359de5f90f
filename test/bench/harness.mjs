import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { resolve } from 'node:path';

export const program = resolve('dist/counterfoil.js');

const peerMemoryKibibytes = 8_000_000;
const peerTimeoutMs = 300_000;
const token = 'benchmark';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const isInstalled = (tool) => spawnSync(tool, ['--version']).status === 0;

export async function timed(work) {
  const started = performance.now();
  const result = await work();
  return { ms: performance.now() - started, result };
}

/** Runs a whole process under a memory cap and a time limit, and returns what it printed. */
export async function runProcess(command, args, env = {}) {
  const script = `ulimit -d ${peerMemoryKibibytes}; exec "$@"`;
  const options = {
    env: { ...process.env, LANG: 'C.UTF-8', ...env },
    timeout: peerTimeoutMs,
    stdio: ['ignore', 'pipe', 'inherit'],
  };
  const child = spawn('sh', ['-c', script, 'sh', command, ...args], options);
  const chunks = [];
  child.stdout.on('data', (chunk) => chunks.push(chunk));
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed`);
  return Buffer.concat(chunks).toString();
}

export async function startServer(folder) {
  const env = { ...process.env, COUNTERFOIL_ADMIN_TOKEN: token, XDG_STATE_HOME: folder };
  const child = spawn(process.execPath, [program, 'serve', '--port', '0', '--data', folder], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  const [greeting] = await Promise.race([once(child.stdout, 'data'), ended]);
  const url = /listening on (\S+)/.exec(String(greeting))?.[1];
  if (url === undefined) throw new Error('The server did not start');
  const agent = new Agent({ keepAlive: true, timeout: 60_000 });
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  return {
    environment: { COUNTERFOIL_URL: url, COUNTERFOIL_TOKEN: token },
    async call(method, path, body) {
      const [response] = await once(
        request(`${url}/v1/books/${path}`, { method, agent, headers }).end(JSON.stringify(body)),
        'response',
      );
      const text = Buffer.concat(await response.toArray()).toString();
      if (response.statusCode >= 300) throw new Error(`${method} ${path}: ${text}`);
      return JSON.parse(text);
    },
    async stop() {
      agent.destroy();
      child.kill();
      await ended;
    },
  };
}
