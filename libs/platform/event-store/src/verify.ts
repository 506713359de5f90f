import { firstPreviousHash, hashOf, type StoredEvent } from './chain';

export type Verdict =
  { ok: true; book: string; position: number; hash: string } | { ok: false; position: number; cause: string };

/**
 * Checks an exported log with nothing but its lines: from the first, or from the one that follows `after`.
 * `inspect` sees each event that continues the chain, and may give a further cause to reject it.
 */
export async function verifyLog(
  lines: AsyncIterable<string> | Iterable<string>,
  inspect?: (event: StoredEvent) => string | undefined,
  after?: Pick<StoredEvent, 'book' | 'position' | 'hash'>,
): Promise<Verdict> {
  let previous: (typeof after & Pick<StoredEvent, 'commandEndsAt'>) | undefined = after;
  for await (const line of lines) {
    if (line.trim() === '') continue;
    const position = (previous?.position ?? 0) + 1;
    const event = parseEvent(line);
    if (event === undefined) return { ok: false, position, cause: 'the line is not a JSON event' };
    const cause = findFault(event, position, previous) ?? inspect?.(event);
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

export function parseEvent(line: string): StoredEvent | undefined {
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
  return findLinkFault(event, position, previous) ?? findContentFault(event);
}

export function findLinkFault(
  event: StoredEvent,
  position: number,
  previous: Pick<StoredEvent, 'book' | 'hash'> | undefined,
): string | undefined {
  if (event.position !== position)
    return `the event found there says that it is at ${JSON.stringify(event.position)}`;
  if (event.previousHash !== (previous?.hash ?? firstPreviousHash))
    return 'it does not follow from the event before';
  if (previous !== undefined && event.book !== previous.book) return 'it belongs to another book';
  return undefined;
}

export function findContentFault({ hash, ...content }: StoredEvent): string | undefined {
  try {
    return hashOf(content) === hash ? undefined : 'its content does not match its hash';
  } catch {
    return 'its content has no canonical form';
  }
}
