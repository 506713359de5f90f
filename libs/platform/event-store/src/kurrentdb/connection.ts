import { Unavailable, withTimeout } from '@counterfoil/runtime';
import {
  MaxAppendSizeExceededError,
  NotLeaderError,
  StreamNotFoundError,
  WrongExpectedVersionError,
  type KurrentDBClient,
  type ReadStreamOptions,
  type RecordedEvent,
} from '@kurrent/kurrentdb-client';
import { clientFor, urlOfNode } from './client';

/** The client starts no timer of its own for reads. */
export const callTimeoutMs = 30_000;
/** During an election, nodes can name each other as the leader. */
const redirectsMax = 3;

/**
 * The client, with timeouts, and replaced after a failure: it can keep a failed discovery for good. If a node names
 * another as the leader, the next client goes there. After any other failure it starts from the configured URL.
 */
export class KurrentConnection {
  private current: KurrentDBClient | undefined;
  private lifetime = new AbortController();
  private leaderUrl: string | undefined;
  private readonly redirected = new WeakSet<KurrentDBClient>();

  constructor(private readonly url: string) {
    this.current = clientFor(url);
  }

  get client(): KurrentDBClient {
    return (this.current ??= clientFor(this.leaderUrl ?? this.url));
  }

  /** Aborts when the present client is given up. */
  get replaced(): AbortSignal {
    return this.lifetime.signal;
  }

  /** `work` is repeated at the leader, so it must be safe to repeat, as an append of the same ids is. */
  async call<Result>(work: (client: KurrentDBClient) => Promise<Result>): Promise<Result> {
    for (let redirects = 0; ; redirects++) {
      const { client } = this;
      try {
        return await withTimeout('KurrentDB', callTimeoutMs, work(client));
      } catch (error) {
        if (error instanceof WrongExpectedVersionError || error instanceof MaxAppendSizeExceededError)
          throw error;
        if (this.current === client) this.giveUp(client, error);
        if (!this.redirected.has(client) || redirects === redirectsMax)
          throw error instanceof Unavailable ? error : new Unavailable('KurrentDB', error);
      }
    }
  }

  private giveUp(client: KurrentDBClient, error: unknown): void {
    this.leaderUrl = error instanceof NotLeaderError ? urlOfNode(this.url, error.leader) : undefined;
    if (this.leaderUrl !== undefined) this.redirected.add(client);
    void this.close();
  }

  /** Reads from the leader, as a follower may not have what was just acknowledged. */
  read(stream: string, options: ReadStreamOptions): Promise<RecordedEvent[]> {
    return this.call(async (client) => {
      const events: RecordedEvent[] = [];
      try {
        for await (const { event } of client.readStream(stream, { ...options, requiresLeader: true }))
          if (event !== undefined) events.push(event);
      } catch (error) {
        if (!(error instanceof StreamNotFoundError)) throw error;
      }
      return events;
    });
  }

  async close(): Promise<void> {
    const client = this.current;
    this.current = undefined;
    this.lifetime.abort();
    this.lifetime = new AbortController();
    await client?.dispose();
  }
}
