import { randomUUID } from 'node:crypto';
import {
  ANY,
  BACKWARDS,
  END,
  MaxAppendSizeExceededError,
  NO_STREAM,
  WrongExpectedVersionError,
  type AppendStreamState,
  type EventData,
  type RecordedEvent,
} from '@kurrent/kurrentdb-client';
import { AppendTooLarge, checkGapless, type EventStore } from '../event-store';
import { callTimeoutMs, KurrentConnection } from './connection';
import { KurrentMoves } from './moves';

/** The server's own limit is 16 MiB for an event with its envelope. */
export const eventBytesMax = 16_000_000;
const headsAtOnce = 16;

/**
 * A book is the stream `PREFIX-BOOK`, where position 1 is revision 0. Lines are stored as bytes, because the
 * client parses and respells JSON. The stream `PREFIX_books` lists the books, which the server cannot do
 * without its projections.
 */
export function openKurrentEventStore(url: string, prefix = 'counterfoil'): EventStore {
  const connection = new KurrentConnection(url);
  const streamOf = (book: string): string => `${prefix}-${book}`;
  const listStream = `${prefix}_books`;
  const moves = new KurrentMoves(connection, streamOf(''), heads);

  async function write(
    stream: string,
    streamState: AppendStreamState,
    events: EventData[],
  ): Promise<boolean> {
    const options = { streamState, deadline: callTimeoutMs, requiresLeader: true };
    try {
      return (await connection.call((client) => client.appendToStream(stream, events, options))).success;
    } catch (error) {
      if (error instanceof WrongExpectedVersionError) return false;
      if (!(error instanceof MaxAppendSizeExceededError)) throw error;
      throw new AppendTooLarge(`KurrentDB takes at most ${error.maxAppendSize} bytes in one append`);
    }
  }

  async function head(book: string): Promise<number> {
    const [last] = await connection.read(streamOf(book), {
      direction: BACKWARDS,
      fromRevision: END,
      maxCount: 1,
    });
    return last === undefined ? 0 : Number(last.revision) + 1;
  }

  async function heads(wanted?: string[]): Promise<Map<string, number>> {
    const books = new Set(wanted ?? (await connection.read(listStream, {})).map(textOf)).values();
    const found = new Map<string, number>();
    const work = async (): Promise<void> => {
      for (const book of books) found.set(book, await head(book));
    };
    await Promise.all(Array.from({ length: headsAtOnce }, work));
    return new Map([...found].filter(([, position]) => position > 0));
  }

  return {
    async append(book, expectedPosition, events) {
      checkGapless(expectedPosition, events);
      if (events.length === 0) return (await head(book)) === expectedPosition ? 'appended' : 'conflict';
      const records = events.map(({ event, line }) => recordOf(event.id, event.type, line));
      // Listed first: a name without a stream is passed over, but a stream without a name would be lost.
      if (expectedPosition === 0) await write(listStream, ANY, [recordOf(randomUUID(), 'BookListed', book)]);
      const state = expectedPosition === 0 ? NO_STREAM : BigInt(expectedPosition - 1);
      return (await write(streamOf(book), state, records)) ? 'appended' : 'conflict';
    },
    async read(book, after, limit) {
      if (limit < 1) return [];
      const events = await connection.read(streamOf(book), { fromRevision: BigInt(after), maxCount: limit });
      return events.map(textOf);
    },
    head,
    heads,
    movedSince: (cursor) => moves.since(cursor),
    watch: (listener) => moves.watch(listener),
    async close() {
      await moves.close();
      await connection.close();
    },
  };
}

function recordOf(id: string, type: string, text: string): EventData {
  const data = Buffer.from(text);
  if (data.length > eventBytesMax)
    throw new AppendTooLarge(`KurrentDB takes at most ${eventBytesMax} bytes in one event`);
  return { id, type, contentType: 'application/octet-stream', data, metadata: undefined };
}

function textOf({ data }: RecordedEvent): string {
  return Buffer.from(data as Uint8Array).toString();
}
