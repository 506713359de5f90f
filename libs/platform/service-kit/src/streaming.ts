import { Readable } from 'node:stream';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';

/**
 * Sends text as fast as the client takes it. A failure before the first piece is an ordinary problem
 * response. A later one breaks the connection, so that half an answer never passes for a whole one.
 */
export async function sendStream(
  reply: FastifyReply,
  type: string,
  pieces: AsyncIterable<string>,
): Promise<void> {
  const iterator = pieces[Symbol.asyncIterator]();
  const first = await iterator.next();
  async function* all(): AsyncIterable<string> {
    if (first.done) return;
    yield first.value;
    for await (const piece of { [Symbol.asyncIterator]: (): AsyncIterator<string> => iterator }) {
      yield piece;
      await yieldToOthers();
    }
  }
  await reply.type(type).send(Readable.from(all(), { objectMode: false }));
}
