import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkLog, LogDamaged, type EventStore } from '@counterfoil/event-store';
import type { ErrorLog } from '@counterfoil/service-kit';

/** A longer log is checked beside the writes, so that a restart does not wait for all of it. */
const eventsCheckedFirstMax = 50_000;
/** Between pages of such a check. It rests again, up to `restsMax` times, while requests keep the thread busy. */
const [restMs, restsMax, busyShare] = [4, 10, 0.25];
const checkIntervalMs = 24 * 60 * 60 * 1_000;

/**
 * Keeps a writer from building on a damaged log. A writer starts from its snapshot and would never read what
 * lies before it, so this checks the whole chain at a book's first write, and daily while writes go on.
 */
export class LogGuard {
  private damage: LogDamaged | undefined;
  private checkedAt = -Infinity;
  private checking: Promise<void> | undefined;
  private isStopped = false;

  constructor(
    private readonly book: string,
    private readonly store: EventStore,
    private readonly log: ErrorLog,
  ) {}

  /** Throws `LogDamaged` unless the book may be written to. */
  async clear(): Promise<void> {
    if (this.damage !== undefined) {
      // Fails at once unless the log has been mended. A broken link may be the fault of the event before it.
      await this.checkAfter(Math.max(0, this.damage.position - 2));
      this.damage = undefined;
    }
    if (this.checking !== undefined || performance.now() - this.checkedAt < checkIntervalMs) return;
    if ((await this.store.head(this.book)) <= eventsCheckedFirstMax) return this.checkAll();
    this.checking = this.checkAll(giveWay)
      .catch((error: unknown) =>
        error instanceof LogDamaged ? this.note(error) : this.log(error, `checking ${this.book}`),
      )
      .finally(() => (this.checking = undefined));
  }

  note(damage: LogDamaged): void {
    if (damage.message !== this.damage?.message) this.log(damage, `stopped writing to ${this.book}`);
    this.damage = damage;
  }

  async checkAfter(position: number, rest?: () => Promise<void>): Promise<void> {
    const checks = checkLog(this.store, this.book, position, await this.store.head(this.book));
    while (!this.isStopped && !(await checks.next()).done) await rest?.();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    await this.checking;
    this.isStopped = false;
  }

  private async checkAll(rest?: () => Promise<void>): Promise<void> {
    await this.checkAfter(0, rest);
    if (!this.isStopped) this.checkedAt = performance.now();
  }
}

async function giveWay(): Promise<void> {
  for (let rests = 0; rests < restsMax; rests++) {
    const before = performance.eventLoopUtilization();
    await sleep(restMs);
    if (performance.eventLoopUtilization(before).utilization < busyShare) return;
  }
}
