import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { logHolds, type EventStore, type StoredEvent } from '@counterfoil/event-store';
import { documentMessages } from '@counterfoil/messaging';
import { follow, type Share } from '@counterfoil/runtime';
import type { ErrorLog } from '@counterfoil/service-kit';
import type { Destinations, DeliveryState, Subscription, Webhook, WebhookStore } from '@counterfoil/webhooks';
import { deliveryTimeoutMs, Sender } from './sender';

export interface DeliveryTimes {
  pollMs: number;
  firstRetryMs: number;
  timeoutMs: number;
}

export interface DispatcherOptions {
  eventStore: EventStore;
  store: WebhookStore;
  destinations: Destinations;
  /** Without it, this replica looks after every book. */
  share?: Share;
  log: ErrorLog;
  times?: DeliveryTimes;
}

const usualTimes: DeliveryTimes = { pollMs: 1_000, firstRetryMs: 1_000, timeoutMs: deliveryTimeoutMs };
const retryMsMax = 10 * 60_000;
/** The position is saved after this many events or this long, and a crash repeats no more than that. */
const step = { eventsMax: 200, msMax: 1_000 };
/** Longer than a step whose last delivery times out. */
const holdMs = 2 * deliveryTimeoutMs;
/** A save is a write to disk, so a busy book's events are gathered for a moment. */
const gatherMs = 50;
const concurrentMax = 200;

/**
 * Sends each webhook its book's events, one at a time. It reads only the log and its own saved positions, so
 * commands never wait for it and a rebuild of the read models sends nothing. No event is ever skipped.
 */
export class Dispatcher {
  readonly attempts = { delivered: 0, failed: 0 };
  private readonly holder = randomUUID();
  private readonly times: DeliveryTimes;
  private readonly sender: Sender;
  private readonly running = new Map<string, Promise<void>>();
  private readonly stopFollowing: () => Promise<void>;
  private subscribedBooks = new Set<string>();
  private isClosed = false;

  constructor(private readonly options: DispatcherOptions) {
    const { eventStore, destinations, log, times = usualTimes } = options;
    this.times = times;
    this.sender = new Sender(destinations, times.timeoutMs);
    this.stopFollowing = follow({
      watch: (wake) => eventStore.watch((book) => void (this.subscribedBooks.has(book) && wake(book))),
      booksToVisit: () => this.booksDue(),
      step: (book) => this.startDue(book),
      onError: (error, book) => log(error, `finding the webhooks of ${book ?? 'the books'}`),
      pollIntervalMs: times.pollMs,
    });
  }

  /** For each book, how far its slowest webhook is behind. */
  async lag(): Promise<Map<string, number>> {
    const webhooks = await this.options.store.all();
    const heads = await this.headsOf(webhooks);
    const lags = new Map<string, number>();
    for (const { book, delivery } of webhooks)
      lags.set(book, Math.max(lags.get(book) ?? 0, (heads.get(book) ?? 0) - delivery.position));
    return lags;
  }

  /** A delivery under way gets a moment to finish, so that a restart seldom repeats one. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.stopFollowing();
    const cutOff = setTimeout(() => this.sender.close(), step.msMax);
    await Promise.all(this.running.values());
    clearTimeout(cutOff);
    this.sender.close();
  }

  private async booksDue(): Promise<string[]> {
    const { store, share } = this.options;
    const webhooks = (await store.all()).filter(({ book }) => share?.owns(book) ?? true);
    this.subscribedBooks = new Set(webhooks.map(({ book }) => book));
    const heads = await this.headsOf(webhooks);
    return webhooks
      .filter(({ book, delivery }) => delivery.position !== (heads.get(book) ?? 0) && isDue(delivery))
      .map(({ book }) => book);
  }

  private async headsOf(webhooks: Webhook[]): Promise<Map<string, number>> {
    const books = [...new Set(webhooks.map(({ book }) => book))];
    return books.length === 0 ? new Map() : this.options.eventStore.heads(books);
  }

  /** Each webhook runs by itself, so that a slow receiver holds up no other. */
  private async startDue(book: string): Promise<boolean> {
    const { eventStore, store, log } = this.options;
    const head = await eventStore.head(book);
    for (const { id, delivery } of await store.ofBook(book)) {
      if (
        delivery.position === head ||
        !isDue(delivery) ||
        this.running.has(id) ||
        this.running.size >= concurrentMax
      )
        continue;
      const run = this.catchUp(id).catch((error: unknown) => log(error, `sending a webhook of ${book}`));
      this.running.set(
        id,
        run.finally(() => this.running.delete(id)),
      );
    }
    return false;
  }

  private async catchUp(id: string): Promise<void> {
    const { eventStore, store } = this.options;
    while (!this.isClosed) {
      const webhook = await store.hold(id, this.holder, new Date(), holdMs);
      if (webhook === undefined) return;
      const delivery = isDue(webhook.delivery) ? await this.deliver(webhook) : webhook.delivery;
      await store.save(webhook, this.holder, delivery);
      if (delivery.failures > 0) return;
      if (delivery.position - webhook.delivery.position < step.eventsMax) await sleep(gatherMs);
      if ((await eventStore.head(webhook.book)) <= delivery.position) return;
    }
  }

  private async deliver({ book, subscription, delivery: start }: Webhook): Promise<DeliveryState> {
    const { eventStore } = this.options;
    const deadline = performance.now() + step.msMax;
    if (start.position > 0 && !(await logHolds(eventStore, book, start)))
      return this.failed(
        start,
        'the log is not the one it was sent from, as after a restore; retry it from a position',
      );
    let delivery = start;
    for (const line of await eventStore.read(book, start.position, step.eventsMax)) {
      const event = JSON.parse(line) as StoredEvent;
      if (event.position !== delivery.position + 1)
        return this.failed(delivery, `the log has a gap after ${delivery.position}`);
      for (const { id, value } of messagesFor(subscription, event, line)) {
        const fault = await this.sender.send(subscription, id, value);
        this.attempts[fault === undefined ? 'delivered' : 'failed']++;
        if (fault !== undefined) return this.isClosed ? delivery : this.failed(delivery, fault);
      }
      delivery = { position: event.position, hash: event.hash, failures: 0 };
      if (this.isClosed || performance.now() > deadline) break;
    }
    return delivery;
  }

  private failed(delivery: DeliveryState, lastError: string): DeliveryState {
    // Jitter keeps webhooks that failed together from coming back together.
    const waitMs =
      Math.min(this.times.firstRetryMs * 2 ** delivery.failures, retryMsMax) * (1 - Math.random() / 4);
    return {
      ...delivery,
      failures: delivery.failures + 1,
      lastError,
      retryAt: new Date(Date.now() + waitMs).toISOString(),
    };
  }
}

function isDue({ retryAt }: DeliveryState): boolean {
  return retryAt === undefined || retryAt <= new Date().toISOString();
}

function messagesFor(
  subscription: Subscription,
  event: StoredEvent,
  line: string,
): { id: string; value: string }[] {
  const { topic, types, kinds } = subscription;
  if (topic !== 'documents') return isWanted(event, subscription) ? [{ id: event.id, value: line }] : [];
  const isAll = types === undefined && kinds === undefined;
  return documentMessages(line).filter(
    ({ type, kind }) => isAll || types?.includes(type) || kinds?.includes(kind),
  );
}

/** Kinds narrow the business records. Given alone, they also leave out every other type. */
export function isWanted(
  { type, data }: Pick<StoredEvent, 'type' | 'data'>,
  { types, kinds }: Pick<Subscription, 'types' | 'kinds'>,
): boolean {
  if (type !== 'RecordChanged') return types?.includes(type) ?? kinds === undefined;
  return kinds?.includes((data as { kind: string }).kind) ?? types?.includes(type) ?? true;
}
