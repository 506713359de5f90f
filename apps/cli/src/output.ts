import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fstatSync, writeSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';

const outputDescriptor = 1;
let stream: NodeJS.WriteStream | undefined;

/** Making the stream takes a tenth of a small report's time, so `print` does without it for as long as it can. */
export function standardOutput(): NodeJS.WriteStream {
  // A reader such as `head` may stop early, which is no failure.
  return (stream ??= process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE')
      process.stderr.write(`counterfoil: cannot write the output: ${error.message}\n`);
    process.exit(error.code === 'EPIPE' ? 0 : 1);
  }));
}

export function printsToTerminal(): boolean {
  return fstatSync(outputDescriptor).isCharacterDevice() && standardOutput().isTTY;
}

export async function print(pieces: AsyncIterable<string> | Iterable<string>): Promise<void> {
  let isDirect = stream === undefined && !printsToTerminal();
  for await (const piece of pieces) {
    const rest = isDirect ? writeDirectly(Buffer.from(piece)) : piece;
    if (rest.length === 0) continue;
    isDirect = false;
    if (!standardOutput().write(rest)) await once(standardOutput(), 'drain');
  }
}

/** Returns what is left. The stream can wait for a full pipe, and tells what is wrong with any other. */
function writeDirectly(bytes: Buffer): Buffer {
  try {
    return bytes.subarray(writeSync(outputDescriptor, bytes));
  } catch {
    return bytes;
  }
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
