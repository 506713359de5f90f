/** Sharing out books among the live replicas of a service, with no statement for any one book. */
import { hash, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Share } from '@counterfoil/runtime';
import type { Postgres } from './database';
import { migrate, type Migrations } from './migrations';
import { prepared } from './prepared';

const migrations: Migrations = {
  part: 'replica',
  steps: [
    `CREATE UNLOGGED TABLE replicas (
       work text COLLATE "C", id text COLLATE "C", expires_at timestamptz NOT NULL, PRIMARY KEY (work, id))`,
  ],
};

/** Books are dealt out in this many lots. */
const lots = 256;
/** A silent replica keeps its books for this many beats. */
const beatsToExpiry = 5;
/** A replica takes a lot only after the one that had it has had time to notice. */
const beatsToTakeOver = 2;

const beatStatement = `
  WITH seen AS (
         INSERT INTO replicas VALUES ($1, $2, now() + $3 * interval '1 millisecond')
         ON CONFLICT (work, id) DO UPDATE SET expires_at = excluded.expires_at),
       forgotten AS (
         DELETE FROM replicas WHERE (work, id) IN (
           SELECT work, id FROM replicas WHERE work = $1 AND id <> $2 AND expires_at < now() FOR UPDATE SKIP LOCKED))
  SELECT id FROM replicas WHERE work = $1 AND id <> $2 AND expires_at >= now()`;

/**
 * This replica's share of some work. As with a lease, two replicas may for a moment both own a book, or neither,
 * so correctness must never rest on it.
 */
export class ReplicaShare implements Share {
  gains = 0;
  private readonly id = randomUUID();
  private readonly stopping = new AbortController();
  private owned = new Set<number>();
  private dealt = { among: '', lots: new Set<number>(), beats: 0 };
  private beating: Promise<void> | undefined;

  private constructor(
    private readonly database: Postgres,
    private readonly work: string,
    private readonly beatMs: number,
  ) {}

  static async join(database: Postgres, work: string, beatMs = 1_000): Promise<ReplicaShare> {
    await migrate(database, migrations);
    const share = new ReplicaShare(database, work, beatMs);
    await share.beat();
    share.beating = share.keepBeating();
    return share;
  }

  owns(book: string): boolean {
    return this.owned.size === lots || this.owned.has(hash('md5', book, 'buffer').readUInt16BE() % lots);
  }

  async close(): Promise<void> {
    this.stopping.abort();
    await this.beating;
    // Failing that, it expires.
    await this.database
      .query('DELETE FROM replicas WHERE work = $1 AND id = $2', [this.work, this.id])
      .catch(() => undefined);
  }

  private async keepBeating(): Promise<void> {
    const { signal } = this.stopping;
    // The work that is shared reports an outage.
    while (await sleep(this.beatMs, true, { signal }).catch(() => false))
      await this.beat().catch(() => undefined);
  }

  private async beat(): Promise<void> {
    const values = [this.work, this.id, beatsToExpiry * this.beatMs];
    const others = (await this.database.query<{ id: string }>(prepared(beatStatement), values)).rows.map(
      ({ id }) => id,
    );
    const among = [this.id, ...others.sort()].join();
    if (among !== this.dealt.among) this.dealt = { among, lots: lotsOf(this.id, others), beats: 0 };
    const kept = [...this.dealt.lots].filter((lot) => this.owned.has(lot));
    const mayTake = others.length === 0 || this.dealt.beats++ >= beatsToTakeOver;
    this.owned = mayTake ? this.dealt.lots : new Set(kept);
    if (this.owned.size > kept.length) this.gains++;
  }
}

/** Each lot goes to the replica that draws the highest hash for it, so few change hands when one comes or goes. */
function lotsOf(id: string, others: string[]): Set<number> {
  const draw = (replica: string, lot: number): string => hash('md5', `${replica} ${lot}`);
  const all = Array.from({ length: lots }, (_, lot) => lot);
  return new Set(all.filter((lot) => others.every((other) => draw(other, lot) < draw(id, lot))));
}
