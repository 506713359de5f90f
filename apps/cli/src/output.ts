import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';

export async function print(pieces: AsyncIterable<string> | Iterable<string>): Promise<void> {
  for await (const piece of pieces) if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
}

/** A reader such as `head` may stop early, which is no failure. */
export function ignoreClosedPipe(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE')
      process.stderr.write(`counterfoil: cannot write the output: ${error.message}\n`);
    process.exit(error.code === 'EPIPE' ? 0 : 1);
  });
}

/** The file appears only once the whole text has been made, so a failed report leaves an earlier one alone. */
export async function printToFile(pieces: AsyncIterable<string>, path: string): Promise<void> {
  const all: string[] = [];
  for await (const piece of pieces) all.push(piece);
  await writeFile(path, all);
}

/** Pages through the user's own command. Where it is `less` and there is none, the text is printed as it is. */
export async function printThrough(pieces: AsyncIterable<string>, pager: string): Promise<void> {
  const iterator = pieces[Symbol.asyncIterator]();
  let next = await iterator.next();
  const command =
    pager === 'less' && process.platform !== 'win32'
      ? 'command -v less >/dev/null && exec less || exec cat'
      : pager;
  const child = spawn(command, {
    shell: true,
    stdio: ['pipe', 'inherit', 'inherit'],
    env: { LESS: '-FRSX', ...process.env },
  });
  const ended = once(child, 'close');
  // The reader may quit before the end.
  child.stdin.on('error', () => undefined);
  try {
    for (; !next.done && child.stdin.writable; next = await iterator.next()) {
      const { value } = next;
      await new Promise((written) => child.stdin.write(value, written));
    }
  } finally {
    child.stdin.end();
    await ended;
  }
}
