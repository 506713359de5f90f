import { Unavailable, withTimeout } from '@counterfoil/runtime';
import {
  KurrentDBClient,
  MaxAppendSizeExceededError,
  StreamNotFoundError,
  WrongExpectedVersionError,
  type ReadStreamOptions,
  type RecordedEvent,
} from '@kurrent/kurrentdb-client';

/** The client starts no timer of its own for appends and reads. */
export const callTimeoutMs = 30_000;

/** The client, with timeouts, and replaced after a failure: it can keep a failed discovery for good. */
export class KurrentConnection {
  private current: KurrentDBClient | undefined;
  private lifetime = new AbortController();

  constructor(private readonly url: string) {
    this.current = KurrentDBClient.connectionString(url);
  }

  get client(): KurrentDBClient {
    return (this.current ??= KurrentDBClient.connectionString(this.url));
  }

  /** Aborts when the present client is given up. */
  get replaced(): AbortSignal {
    return this.lifetime.signal;
  }

  async call<Result>(work: (client: KurrentDBClient) => Promise<Result>): Promise<Result> {
    const { client } = this;
    try {
      return await withTimeout('KurrentDB', callTimeoutMs, work(client));
    } catch (error) {
      if (error instanceof WrongExpectedVersionError || error instanceof MaxAppendSizeExceededError)
        throw error;
      if (this.current === client) void this.close();
      throw error instanceof Unavailable ? error : new Unavailable('KurrentDB', error);
    }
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
