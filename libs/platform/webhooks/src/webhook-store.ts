import type { Tables, TableSchema } from '@counterfoil/access';
import type { WebhookTopic } from '@counterfoil/contract';

export interface Subscription {
  url: string;
  /** Unlike a token it cannot be hashed, because signing needs it. */
  secret: string;
  topic?: WebhookTopic;
  types?: string[];
  kinds?: string[];
  createdAt: string;
  createdBy: string;
}

/** How far a webhook has come. The hash ties the position to one log. */
export interface DeliveryState {
  position: number;
  hash: string;
  failures: number;
  lastError?: string;
  retryAt?: string;
}

export interface Webhook {
  id: string;
  book: string;
  subscription: Subscription;
  delivery: DeliveryState;
  /** Rises with each change of the delivery state, so that one made from an outdated state is dropped. */
  revision: number;
}

/** The column `standing` holds the delivery state. */
type Row = Omit<Webhook, 'subscription' | 'delivery'> & Record<'subscription' | 'standing', string>;

export const webhookSchema: TableSchema = {
  part: 'webhooks',
  definition: `
    CREATE TABLE webhooks (
      id text PRIMARY KEY, book text NOT NULL, subscription text NOT NULL, standing text NOT NULL,
      revision bigint NOT NULL, holder text, held_until text);
    CREATE INDEX webhooks_by_book ON webhooks (book)`,
};

const columns = 'id, book, subscription, standing, revision';

export class WebhookStore {
  constructor(private readonly tables: Tables) {}

  async add({ id, book, subscription, delivery, revision }: Webhook): Promise<void> {
    const values = [id, book, JSON.stringify(subscription), JSON.stringify(delivery), revision];
    await this.tables.query(`INSERT INTO webhooks (${columns}) VALUES ($1, $2, $3, $4, $5)`, values);
  }

  all(): Promise<Webhook[]> {
    return this.rows(`SELECT ${columns} FROM webhooks`, []);
  }

  ofBook(book: string): Promise<Webhook[]> {
    return this.rows(`SELECT ${columns} FROM webhooks WHERE book = $1`, [book]);
  }

  async remove(id: string): Promise<void> {
    await this.tables.query('DELETE FROM webhooks WHERE id = $1', [id]);
  }

  /** Keeps other replicas from sending until it is saved or the time is up. Undefined if it is held or gone. */
  async hold(id: string, holder: string, now: Date, forMs: number): Promise<Webhook | undefined> {
    if (!this.tables.isShared)
      return (await this.rows(`SELECT ${columns} FROM webhooks WHERE id = $1`, [id]))[0];
    const sql = `UPDATE webhooks SET holder = $2, held_until = $4
      WHERE id = $1 AND (holder IS NULL OR holder = $2 OR held_until <= $3) RETURNING ${columns}`;
    return (
      await this.rows(sql, [id, holder, now.toISOString(), new Date(now.getTime() + forMs).toISOString()])
    )[0];
  }

  /** Ends the hold. The delivery state is saved only if nobody has changed it meanwhile. */
  async save({ id, revision }: Webhook, holder: string, delivery: DeliveryState): Promise<void> {
    await this.tables.query(
      `UPDATE webhooks SET holder = NULLIF(holder, $2),
         standing = CASE WHEN revision = $3 THEN $4 ELSE standing END,
         revision = CASE WHEN revision = $3 THEN revision + 1 ELSE revision END WHERE id = $1`,
      [id, holder, revision, JSON.stringify(delivery)],
    );
  }

  async reset(id: string, delivery: DeliveryState): Promise<void> {
    await this.tables.query('UPDATE webhooks SET standing = $2, revision = revision + 1 WHERE id = $1', [
      id,
      JSON.stringify(delivery),
    ]);
  }

  private async rows(sql: string, values: string[]): Promise<Webhook[]> {
    return (await this.tables.query<Row>(sql, values)).map(({ standing, ...row }) => ({
      ...row,
      subscription: JSON.parse(row.subscription) as Subscription,
      delivery: JSON.parse(standing) as DeliveryState,
    }));
  }
}
