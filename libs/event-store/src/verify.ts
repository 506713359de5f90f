import { firstPreviousHash, hashOf, type StoredEvent } from './chain';

export type Verdict =
  { ok: true; book: string; position: number; hash: string } | { ok: false; position: number; cause: string };

/** Checks an exported log from its first line, with nothing but the lines themselves. */
export async function verifyLog(lines: AsyncIterable<string> | Iterable<string>): Promise<Verdict> {
  let previous: StoredEvent | undefined;
  for await (const line of lines) {
    if (line.trim() === '') continue;
    const position = (previous?.position ?? 0) + 1;
    const event = parseEvent(line);
    const cause = event === undefined ? 'the line is not a JSON event' : findFault(event, position, previous);
    if (cause !== undefined) return { ok: false, position, cause };
    previous = event;
  }
  if (previous === undefined) return { ok: false, position: 1, cause: 'the log is empty' };
  const { book, position, hash, commandEndsAt } = previous;
  if (commandEndsAt === undefined) return { ok: true, book, position, hash };
  return {
    ok: false,
    position: position + 1,
    cause: `the log is cut short inside a command that ends at ${commandEndsAt}`,
  };
}

function parseEvent(line: string): StoredEvent | undefined {
  try {
    const parsed: unknown = JSON.parse(line);
    return typeof parsed === 'object' && parsed !== null && 'hash' in parsed
      ? (parsed as StoredEvent)
      : undefined;
  } catch {
    return undefined;
  }
}

/** Why an event cannot be the one at `position`, after `previous`, if it cannot. */
export function findFault(
  event: StoredEvent,
  position: number,
  previous: Pick<StoredEvent, 'book' | 'hash'> | undefined,
): string | undefined {
  const { hash, ...content } = event;
  if (event.position !== position)
    return `the event found there says that it is at ${JSON.stringify(event.position)}`;
  if (event.previousHash !== (previous?.hash ?? firstPreviousHash))
    return 'it does not follow from the event before';
  if (previous !== undefined && event.book !== previous.book) return 'it belongs to another book';
  try {
    return hashOf(content) === hash ? undefined : 'its content does not match its hash';
  } catch {
    return 'its content has no canonical form';
  }
}
