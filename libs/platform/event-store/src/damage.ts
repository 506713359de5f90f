/** Noticing that a stored log is no longer what was written. */
import { hash } from 'node:crypto';
import { firstPreviousHash, type SealedEvent, type StoredEvent } from './chain';
import { findContentFault, findLinkFault, parseEvent } from './verify';

export class LogDamaged extends Error {
  override name = 'LogDamaged';

  constructor(
    readonly book: string,
    readonly position: number,
    readonly fault: string,
  ) {
    super(`the log of the book "${book}" is damaged at position ${position}: ${fault}`);
  }
}

/** Parses the lines that follow a position, and throws `LogDamaged` at the first that does not belong there. */
export function soundEvents(book: string, after: number, lines: string[]): StoredEvent[] {
  let previousHash = after === 0 ? firstPreviousHash : undefined;
  return lines.map((line, index) => {
    const position = after + index + 1;
    const event = parseEvent(line);
    if (event === undefined) throw new LogDamaged(book, position, 'the line is not a JSON event');
    const previous = { book, hash: previousHash ?? event.previousHash };
    const fault = findSealFault({ event, line }, position, previous);
    if (fault !== undefined) throw new LogDamaged(book, position, fault);
    previousHash = event.hash;
    return event;
  });
}

/** As `findFault`, for an event that was parsed from `line`. */
export function findSealFault(
  { event, line }: SealedEvent,
  position: number,
  previous: Pick<StoredEvent, 'book' | 'hash'> | undefined,
): string | undefined {
  return (
    findLinkFault(event, position, previous) ??
    (isAsSealed(line, event.hash) ? undefined : findContentFault(event))
  );
}

/** A line as `seal` spells it holds the very text that was hashed, which spares making that again. */
function isAsSealed(line: string, stated: string): boolean {
  const ending = `,"hash":"${stated}"}`;
  return line.endsWith(ending) && hash('sha256', `${line.slice(0, -ending.length)}}`) === stated;
}
