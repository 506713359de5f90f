import { spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { resolve } from 'node:path';

export const program = resolve('dist/counterfoil.js');

const peerMemoryKibibytes = 4_000_000;
const peerTimeoutMs = 600_000;
const token = randomUUID();

// Extra certificates triple the start of any Node process, which would flatter a ratio to `node -e 0`.
export const environment = { ...process.env, LANG: 'C.UTF-8', NODE_EXTRA_CA_CERTS: undefined };

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];

export const median = (values) => percentile(values, 0.5);

export const isInstalled = (tool) => spawnSync(tool, ['--version']).status === 0;

export async function timed(work) {
  const started = performance.now();
  const result = await work();
  return { ms: performance.now() - started, result };
}

/** Runs the works in turn, again and again, and gives each its last outcome with the medians of its numbers. */
export async function inTurn(runs, ...works) {
  const outcomes = works.map(() => []);
  for (let run = 0; run < runs; run++)
    for (const [index, work] of works.entries()) outcomes[index].push(await work(run));
  return outcomes.map((all) =>
    Object.fromEntries(
      Object.entries(all.at(-1)).map(([name, value]) => [
        name,
        typeof value === 'number' ? median(all.map((outcome) => outcome[name])) : value,
      ]),
    ),
  );
}

/** Runs a whole process under a memory cap and a time limit. The result is what it printed. */
export async function measureProcess(command, args, { env, output = 'pipe', mayFail = false } = {}) {
  const script = `ulimit -d ${peerMemoryKibibytes}; exec /usr/bin/time -f %M timeout ${peerTimeoutMs / 1_000} "$@"`;
  const started = performance.now();
  const child = spawn('sh', ['-c', script, 'sh', command, ...args], {
    env: { ...environment, ...env },
    stdio: ['ignore', output, 'pipe'],
  });
  const textOf = async (stream) => Buffer.concat((await stream?.toArray()) ?? []).toString();
  const [result, complaints, [status]] = await Promise.all([
    textOf(child.stdout),
    textOf(child.stderr),
    once(child, 'close'),
  ]);
  if (status !== 0 && !mayFail) throw new Error(`${command} ${args.join(' ')} failed: ${complaints}`);
  const kibibytes = Number(complaints.trimEnd().split('\n').at(-1));
  return { ms: performance.now() - started, megabytes: kibibytes / 1_024, result, failed: status !== 0 };
}

export const runProcess = async (command, args, env) => (await measureProcess(command, args, { env })).result;

export const counterfoil = (args, options) => measureProcess(process.execPath, [program, ...args], options);

export const startServer = (folder, ...flags) =>
  startProgram(['serve', '--port', '0', '--data', folder, ...flags], folder);

export const startCluster = (folder, replicas = 2) =>
  startProgram(['cluster', '--port', '0', '--kafka-port', '0', '--replicas', String(replicas)], folder);

async function startProgram(args, folder) {
  const child = spawn(process.execPath, [program, ...args], {
    env: { ...environment, COUNTERFOIL_ADMIN_TOKEN: token, XDG_STATE_HOME: folder },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const kill = () => child.kill();
  process.once('exit', kill);
  const ended = once(child, 'close').then(() => process.off('exit', kill));
  const greeting = await Promise.race([once(child.stdout, 'data'), ended.then(() => '')]);
  const url = /listening on (\S+)/.exec(String(greeting))?.[1];
  if (url === undefined) throw new Error(`"counterfoil ${args[0]}" did not start`);
  const agent = new Agent({ keepAlive: true, timeout: 60_000 });
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const open = async (method, path, body) => {
    const sent = request(`${url}/v1/books/${path}`, { method, agent, headers }).end(JSON.stringify(body));
    return (await once(sent, 'response'))[0];
  };
  const send = async (method, path, body) => {
    const response = await open(method, path, body);
    const text = Buffer.concat(await response.toArray()).toString();
    if (response.statusCode >= 300) throw new Error(`${method} ${path}: ${text}`);
    return text;
  };
  return {
    url,
    token,
    pid: child.pid,
    logs: /Logs +(\S+)/.exec(String(greeting))?.[1],
    brokers: /Kafka +(\S+)/.exec(String(greeting))?.[1],
    environment: { COUNTERFOIL_URL: url, COUNTERFOIL_TOKEN: token },
    open,
    metrics: async () => (await fetch(`${url}/metrics`, { headers })).text(),
    send,
    call: async (method, path, body) => JSON.parse(await send(method, path, body)),
    /** The most that it has held since it started. Only Linux tells. */
    peakMegabytes() {
      const status = `/proc/${child.pid}/status`;
      return existsSync(status) ? /VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))[1] / 1_024 : NaN;
    },
    async stop() {
      agent.destroy();
      kill();
      await ended;
    },
  };
}

/** Stops a server once the work on it has ended, however it ended. */
export async function using(starting, work) {
  const server = await starting;
  try {
    return await work(server);
  } finally {
    await server.stop();
  }
}
