import { actorOf } from '@counterfoil/service-kit';
import type { FastifyReply } from 'fastify';
import type { Subscriber } from './balance-feeds';

const heartbeatMs = 15_000;
const heartbeat = Buffer.from(': alive\n\n');
/** A subscriber with this much unread, beside its largest message, is dropped. It can resume from its last event. */
const unreadBytesMax = 1024 * 1024;

/** Answers with server-sent events, from `first` until either side ends it. */
export function streamEvents(
  reply: FastifyReply,
  first: Buffer,
  subscribe: (subscriber: Subscriber) => () => void,
): void {
  const response = reply.hijack().raw;
  response.writeHead(200, {
    'content-type': 'text/event-stream',
    'cache-control': 'no-store',
    'x-accel-buffering': 'no',
  });
  let largest = 0;
  const subscriber: Subscriber = {
    actor: actorOf(reply.request),
    send(message) {
      largest = Math.max(largest, message.length);
      if (response.writableLength > unreadBytesMax + largest) response.destroy();
      else if (!response.writableEnded) response.write(message);
    },
    end: () => (response.writableLength > 0 ? response.destroy() : response.end()),
  };
  subscriber.send(first);
  if (response.destroyed || reply.request.method === 'HEAD') return void response.end();
  const unsubscribe = subscribe(subscriber);
  const timer = setInterval(() => subscriber.send(heartbeat), heartbeatMs);
  response.on('close', () => {
    clearInterval(timer);
    unsubscribe();
  });
}
