import { execFile, spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { constants, getPriority, setPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { explainListening, UserError } from '@counterfoil/runtime';

export const loopback = '127.0.0.1';
const startMsMax = 180_000;
const stopMsMax = 40_000;
const logTailLength = 2_000;

export interface Launch {
  name: string;
  command: string;
  args: string[];
  options?: SpawnOptions;
  /** Its output is added to this file. */
  logFile: string;
  /** What it prints once it serves. */
  ready: RegExp;
  /** For one that is slow to start. */
  startMsMax?: number;
  /** What asks it to stop gracefully. */
  stopSignal?: NodeJS.Signals;
  /** Whether it gets the processor after the others, when there is too little for all. */
  givesWay?: boolean;
}

/** A server in a child process, which can be stopped and started again. */
export class LocalProcess {
  /** Resolves when the present process ends, for whatever reason. */
  ended: Promise<unknown> = Promise.resolve();
  private child: ChildProcess | undefined;

  constructor(readonly launch: Launch) {}

  async start(): Promise<void> {
    const { name, command, args, options, logFile, ready } = this.launch;
    const output = openSync(logFile, 'a');
    const earlierBytes = statSync(logFile).size;
    const child = spawn(command, args, { ...options, stdio: ['ignore', output, output] });
    closeSync(output);
    this.child = child;
    if (this.launch.givesWay && child.pid !== undefined)
      setPriority(child.pid, Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
    const kill = (): unknown => child.kill('SIGKILL');
    process.setMaxListeners(process.getMaxListeners() + 1).once('exit', kill);
    this.ended = new Promise((resolve) => child.once('exit', resolve).once('error', resolve)).then(() => {
      process.off('exit', kill).setMaxListeners(process.getMaxListeners() - 1);
      this.child = undefined;
    });
    for (const deadline = performance.now() + (this.launch.startMsMax ?? startMsMax); ; await sleep(100)) {
      const printed = readFileSync(logFile).subarray(earlierBytes).toString();
      if (ready.test(printed)) return;
      if (this.child === undefined || performance.now() > deadline)
        throw new UserError(`${name} did not start:\n${printed.slice(-logTailLength)}`);
    }
  }

  /** Returns its exit code, or null if a signal ended it. */
  async stop(signal = this.launch.stopSignal ?? 'SIGTERM'): Promise<number | null> {
    const { child } = this;
    child?.kill(signal);
    const cutOff = setTimeout(() => child?.kill('SIGKILL'), stopMsMax);
    await this.ended;
    clearTimeout(cutOff);
    return child?.exitCode ?? null;
  }

  get logTail(): string {
    return readFileSync(this.launch.logFile, 'utf8').slice(-logTailLength);
  }
}

/** Runs a program to its end and returns what it printed. `needs` says what to install if it is missing. */
export async function runTool(
  command: string,
  args: string[],
  needs: string,
  options: Pick<SpawnOptions, 'cwd' | 'uid' | 'gid'> = {},
): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, { ...options, timeout: 600_000, encoding: 'utf8' }))
      .stdout;
  } catch (error) {
    const { code, stdout = '', stderr = '' } = error as { code?: unknown; stdout?: string; stderr?: string };
    if (code === 'ENOENT') throw new UserError(`${command} was not found; this needs ${needs}`);
    throw new UserError(`${command} failed:\n${(stdout + stderr).slice(-logTailLength)}`);
  }
}

const handedOut = new Set<number>();

/**
 * A free port for a server that must get the same one again after a restart. It lies below the range that
 * the system lends to outgoing connections, one of which could otherwise take it in between.
 */
export async function freePort(): Promise<number> {
  for (let attempt = 0; attempt < 1_000; attempt++) {
    const port = 20_000 + Math.floor(Math.random() * 12_000);
    if (handedOut.has(port)) continue;
    handedOut.add(port);
    if (
      await checkPort(port, '').then(
        () => true,
        () => false,
      )
    )
      return port;
  }
  throw new UserError('there is no free port');
}

export async function checkPort(port: number, setting: string): Promise<void> {
  const probe = createServer().listen(port, loopback);
  await once(probe, 'listening').catch((error: unknown) => {
    throw explainListening(error, loopback, port, setting);
  });
  await once(probe.close(), 'close');
}
