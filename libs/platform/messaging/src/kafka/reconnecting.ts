import { Unavailable, withTimeout } from '@counterfoil/runtime';

interface Connectable {
  connect(): Promise<void>;
  disconnect(): Promise<void>;
}

const callTimeoutMs = 60_000;
const disconnectTimeoutMs = 5_000;

export async function disconnect(client: Connectable): Promise<void> {
  // It waits for requests under way, which a dead broker never answers.
  await withTimeout('Kafka', disconnectTimeoutMs, client.disconnect()).catch(() => undefined);
}

/** A producer or admin client that connects on first use. After a failure the next use gets a new one. */
export class Reconnecting<Client extends Connectable> {
  private current: { client: Client; connected: Promise<void> } | undefined;

  constructor(private readonly create: () => Client) {}

  async use<Result>(work: (client: Client) => Promise<Result>): Promise<Result> {
    if (this.current === undefined) {
      const client = this.create();
      this.current = { client, connected: client.connect() };
    }
    const { client, connected } = this.current;
    try {
      return await withTimeout(
        'Kafka',
        callTimeoutMs,
        connected.then(() => work(client)),
      );
    } catch (error) {
      if (this.current?.client === client) this.current = undefined;
      // Disconnect even a client that was dropped before: its own retries may have connected it again.
      void disconnect(client);
      throw error instanceof Unavailable ? error : new Unavailable('Kafka', error);
    }
  }

  async close(): Promise<void> {
    if (this.current !== undefined) await disconnect(this.current.client);
    this.current = undefined;
  }
}
