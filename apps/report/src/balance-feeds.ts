import { setTimeout as sleep } from 'node:timers/promises';
import { ReadModelsUnavailable, type ReadModels } from '@counterfoil/read-models';
import type { ReportSource } from '@counterfoil/reports';
import { Problem, type ErrorLog } from '@counterfoil/service-kit';
import { InputError } from '@counterfoil/text';
import type { BalanceAnswer } from './answers';
import { changesBetween } from './balance-changes';
import type { Progress } from './progress';

export interface Subscriber {
  /** What it has been told so far. */
  known: BalanceAnswer;
  /** Gets a ready server-sent event. */
  send(message: string): void;
  end(): void;
}

export type BalanceQuestion = (source: ReportSource) => Promise<BalanceAnswer>;

export const subscribersMax = 10_000;
const idleCheckMs = 1_000;

/**
 * The live balance streams. Subscribers who ask the same question share a feed, which answers it again
 * whenever the projections move and sends the rows that differ. Writes that come faster are sent together.
 */
export class BalanceFeeds {
  private readonly feeds = new Map<string, Set<Subscriber>>();
  private readonly running = new Set<Promise<void>>();
  private isClosed = false;

  constructor(
    private readonly models: ReadModels,
    private readonly progress: Progress,
    private readonly log: ErrorLog,
  ) {}

  checkRoom(): void {
    const count = [...this.feeds.values()].reduce((sum, subscribers) => sum + subscribers.size, 0);
    if (this.isClosed) throw new Problem(503, 'shutting_down', 'the server is stopping');
    if (count >= subscribersMax)
      throw new Problem(429, 'too_many_subscribers', `at most ${subscribersMax} streams may be open`);
  }

  /** `topic` is the same for equal questions. Returns what unsubscribes. */
  subscribe(book: string, topic: string, question: BalanceQuestion, subscriber: Subscriber): () => void {
    const key = `${book} ${topic}`;
    const existing = this.feeds.get(key);
    const subscribers = (existing ?? new Set<Subscriber>()).add(subscriber);
    if (existing === undefined) {
      this.feeds.set(key, subscribers);
      const feed: Promise<void> = this.feed(book, key, question, subscribers).finally(() =>
        this.running.delete(feed),
      );
      this.running.add(feed);
    }
    return () => subscribers.delete(subscriber);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.running);
  }

  private async feed(
    book: string,
    key: string,
    question: BalanceQuestion,
    subscribers: Set<Subscriber>,
  ): Promise<void> {
    try {
      while (subscribers.size > 0 && !this.isClosed) {
        const oldest = Math.min(...[...subscribers].map(({ known }) => known.position));
        const position = await this.progress.reach(book, oldest + 1, idleCheckMs);
        if (position <= oldest) continue;
        const started = performance.now();
        publish(await question(await this.models.source(book, position)), subscribers);
        // Resting as long as it worked keeps a busy feed from crowding out requests.
        await sleep(performance.now() - started);
      }
    } catch (error) {
      if (!(error instanceof ReadModelsUnavailable || error instanceof InputError))
        this.log(error, `streaming ${book}`);
    }
    this.feeds.delete(key);
    for (const subscriber of subscribers) subscriber.end();
  }
}

export function snapshotMessage(answer: BalanceAnswer): string {
  return message('snapshot', answer);
}

/** Undefined if nothing differs. */
export function changesMessage(before: BalanceAnswer, after: BalanceAnswer): string | undefined {
  const changes = changesBetween(before, after);
  return changes.accounts.length === 0 ? undefined : message('changes', changes);
}

function publish(answer: BalanceAnswer, subscribers: Set<Subscriber>): void {
  const messages = new Map<BalanceAnswer, string | undefined>();
  for (const subscriber of subscribers) {
    const { known } = subscriber;
    if (known.position >= answer.position) continue;
    if (!messages.has(known)) messages.set(known, changesMessage(known, answer));
    const changes = messages.get(known);
    subscriber.known = answer;
    if (changes !== undefined) subscriber.send(changes);
  }
}

function message(event: string, answer: BalanceAnswer): string {
  return `id: ${answer.position}\nevent: ${event}\ndata: ${JSON.stringify(answer)}\n\n`;
}
