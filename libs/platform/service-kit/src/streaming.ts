import { Readable } from 'node:stream';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';

/**
 * Sends an answer as fast as the client takes it. A failure before the first piece is an ordinary problem
 * response. A later one breaks the connection, so that half an answer never passes for a whole one.
 */
export async function sendStream<Piece extends string | Uint8Array>(
  reply: FastifyReply,
  type: string,
  pieces: AsyncIterable<Piece>,
): Promise<void> {
  const iterator = pieces[Symbol.asyncIterator]();
  const first = await iterator.next();
  async function* all(): AsyncIterable<Piece> {
    if (first.done) return;
    yield first.value;
    for await (const piece of { [Symbol.asyncIterator]: (): AsyncIterator<Piece> => iterator }) {
      yield piece;
      await yieldToOthers();
    }
  }
  await reply.type(type).send(Readable.from(all(), { objectMode: false }));
}
