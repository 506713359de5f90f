/** Moving a book's log to another store, line for line, so that every hash stays as it is. */
import { InputError } from '@counterfoil/text';
import type { SealedEvent, StoredEvent } from './chain';
import { AppendTooLarge, logHolds, type EventStore, type LogReader } from './event-store';
import { verifyLog } from './verify';

export interface CopyPlan {
  book: string;
  /** What the target already holds, from an earlier or interrupted copy. */
  after: number;
  /** The source's last event. */
  position: number;
  hash: string;
}

const pageSize = 1_000;

/** Checks, without writing, that the source's log is sound and that the target holds nothing but its beginning. */
export async function planCopy(source: LogReader, target: EventStore, book: string): Promise<CopyPlan> {
  const { position, hash } = await verified(source, book, await source.head(book), 'the source');
  const after = await target.head(book);
  if (after > 0) {
    const held = await verified(target, book, after, 'the target');
    if (!(await logHolds(source, book, held)))
      throw new InputError(`the target has a book "${book}" with events that the source does not have`);
  }
  return { book, after, position, hash };
}

/** Appends whole commands, so the target is a sound log wherever this stops. Then reads it all back. */
export async function copyLog(source: LogReader, target: EventStore, plan: CopyPlan): Promise<void> {
  const { book, after, position, hash } = plan;
  let commands: SealedEvent[][] = [];
  let command: SealedEvent[] = [];
  let written = after;
  for await (const line of linesOf(source, book, after, position)) {
    const event = JSON.parse(line) as StoredEvent;
    command.push({ event, line });
    if (event.commandEndsAt !== undefined) continue;
    commands.push(command);
    command = [];
    if (event.position - written < pageSize && event.position < position) continue;
    await appendCommands(target, book, commands);
    [commands, written] = [[], event.position];
  }
  if ((await verified(target, book, position, 'the copy')).hash !== hash)
    throw new InputError(`the copy of "${book}" does not end in the hash ${hash}`);
}

async function appendCommands(target: EventStore, book: string, commands: SealedEvent[][]): Promise<void> {
  const events = commands.flat();
  const first = events[0]?.event.position ?? 1;
  try {
    if ((await target.append(book, first - 1, events)) === 'conflict')
      throw new InputError(`something else is writing to "${book}" in the target`);
  } catch (error) {
    if (!(error instanceof AppendTooLarge)) throw error;
    if (commands.length === 1)
      throw new InputError(`the command at position ${first} of "${book}" is too large: ${error.message}`);
    const half = Math.ceil(commands.length / 2);
    await appendCommands(target, book, commands.slice(0, half));
    await appendCommands(target, book, commands.slice(half));
  }
}

async function verified(
  store: LogReader,
  book: string,
  last: number,
  place: string,
): Promise<{ position: number; hash: string }> {
  const verdict = await verifyLog(linesOf(store, book, 0, last));
  if (verdict.ok && verdict.position === last) return verdict;
  const fault = verdict.ok
    ? `${verdict.position + 1}: it is missing`
    : `${verdict.position}: ${verdict.cause}`;
  throw new InputError(`"${book}" in ${place} has a bad event at position ${fault}`);
}

async function* linesOf(store: LogReader, book: string, after: number, last: number): AsyncIterable<string> {
  for (let position = after; position < last; position += pageSize)
    yield* await store.read(book, position, Math.min(pageSize, last - position));
}
