import { randomUUID } from 'node:crypto';
import { keepOpen, untilAborted } from '@counterfoil/runtime';
import {
  ANY,
  BACKWARDS,
  END,
  MaxAppendSizeExceededError,
  NO_STREAM,
  streamNameFilter,
  WrongExpectedVersionError,
  type AppendStreamState,
  type EventData,
  type RecordedEvent,
} from '@kurrent/kurrentdb-client';
import { AppendTooLarge, checkGapless, type EventStore } from '../event-store';
import { callTimeoutMs, KurrentConnection } from './connection';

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
  const watchers = new Set<() => Promise<void>>();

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
    async heads() {
      const books = new Set((await connection.read(listStream, {})).map(textOf)).values();
      const heads = new Map<string, number>();
      const work = async (): Promise<void> => {
        for (const book of books) heads.set(book, await head(book));
      };
      await Promise.all(Array.from({ length: headsAtOnce }, work));
      return new Map([...heads].filter(([, position]) => position > 0));
    },
    watch(listener) {
      const session = async (signal: AbortSignal): Promise<void> => {
        const filter = streamNameFilter({ prefixes: [streamOf('')] });
        const subscription = connection.client.subscribeToAll({ fromPosition: END, filter });
        subscription.on('data', ({ event }) => event && listener(event.streamId.slice(streamOf('').length)));
        // A subscription that is cancelled with a replaced client sends neither `error` nor `end`.
        const ended = new Promise<unknown>((resolve) =>
          subscription.on('error', resolve).on('end', () => resolve(undefined)),
        );
        await untilAborted(AbortSignal.any([signal, connection.replaced]), ended);
        await subscription.unsubscribe();
      };
      // The polls that go with watching report an outage.
      const stop = keepOpen(session, () => undefined);
      watchers.add(stop);
      return () => void stop().then(() => watchers.delete(stop));
    },
    async close() {
      await Promise.all([...watchers].map((stop) => stop()));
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
