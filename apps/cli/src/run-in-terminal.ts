import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';

const exitBySignal = 128;

/** Lends this terminal to a program, and gives its exit status as a shell would. */
export async function runInTerminal(path: string, args: string[]): Promise<number> {
  const child = spawn(path, args, { stdio: 'inherit' });
  // The terminal sends Ctrl-C to both, and it is for the child to act on.
  const ignore = (): void => undefined;
  const passOn = (signal: NodeJS.Signals): void => void child.kill(signal);
  process.on('SIGINT', ignore).prependListener('SIGTERM', passOn);
  try {
    const [status, signal] = (await once(child, 'exit')) as [number, null] | [null, NodeJS.Signals];
    return signal === null ? status : exitBySignal + constants.signals[signal];
  } finally {
    process.off('SIGINT', ignore).off('SIGTERM', passOn);
  }
}
