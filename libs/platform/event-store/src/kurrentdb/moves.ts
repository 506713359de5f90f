/** Which books have moved, from one subscription to `$all` that every follower in the process shares. */
import { randomUUID } from 'node:crypto';
import { keepOpen, untilAborted, withTimeout, type Moves } from '@counterfoil/runtime';
import { END, streamNameFilter } from '@kurrent/kurrentdb-client';
import { callTimeoutMs, type KurrentConnection } from './connection';

type Listener = (book: string) => void;

/** What one unbroken subscription has heard. */
interface Heard {
  id: string;
  count: number;
  /** `at` is the count at the last move. */
  books: Map<string, { head: number; at: number }>;
}

export class KurrentMoves {
  private readonly listeners = new Set<Listener>();
  private heard: Heard | undefined;
  private stop: (() => Promise<void>) | undefined;

  constructor(
    private readonly connection: KurrentConnection,
    private readonly streamPrefix: string,
    private readonly allHeads: () => Promise<Map<string, number>>,
  ) {}

  watch(listener: Listener): () => void {
    this.start();
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** The books are listed only for a cursor that is not from the present subscription. */
  async since(cursor: string | undefined): Promise<Moves> {
    this.start();
    const { heard } = this;
    const [id, count] = cursor?.split(' ') ?? [];
    const next = heard === undefined ? 'unsubscribed' : `${heard.id} ${heard.count}`;
    if (heard === undefined || id !== heard.id) return { heads: await this.allHeads(), cursor: next };
    const heads = new Map<string, number>();
    if (Number(count) < heard.count)
      for (const [book, { head, at }] of heard.books) if (at > Number(count)) heads.set(book, head);
    return { heads, cursor: next };
  }

  async close(): Promise<void> {
    await this.stop?.();
  }

  private start(): void {
    // Without a subscription the books are listed, and that reports an outage.
    this.stop ??= keepOpen(
      (signal) => this.subscribe(signal),
      () => undefined,
    );
  }

  private async subscribe(stopping: AbortSignal): Promise<void> {
    const { connection, streamPrefix } = this;
    const heard: Heard = { id: randomUUID(), count: 0, books: new Map() };
    const filter = streamNameFilter({ prefixes: [streamPrefix] });
    const subscription = connection.client.subscribeToAll({ fromPosition: END, filter });
    // A subscription that is cancelled with a replaced client sends neither `error` nor `end`.
    const signal = AbortSignal.any([stopping, connection.replaced]);
    const ended = new Promise<unknown>((resolve) =>
      subscription.on('error', resolve).on('end', () => resolve(undefined)),
    );
    const confirmed = new Promise<void>((resolve) => subscription.once('confirmation', resolve));
    subscription.on('data', ({ event }) => {
      if (event === undefined) return;
      const book = event.streamId.slice(streamPrefix.length);
      heard.books.set(book, { head: Number(event.revision) + 1, at: ++heard.count });
      for (const listener of this.listeners) listener(book);
    });
    try {
      await withTimeout('KurrentDB', callTimeoutMs, untilAborted(signal, Promise.race([confirmed, ended])));
      this.heard = heard;
      await untilAborted(signal, ended);
    } finally {
      this.heard = undefined;
      await subscription.unsubscribe();
    }
  }
}
