/** The two ways in which projectors learn of new events from the log. Each returns a function that stops it. */
import {
  Backlog,
  Failed,
  followInBatches,
  type BatchFollowing,
  type Behind,
  type Progress,
  type Reached,
  type Share,
} from '@counterfoil/runtime';
import { commitLimits, type Projector } from './projector';
import type { EventStore } from '@counterfoil/event-store';

const sweepIntervalMs = 2_000;
/** Under a stream of single entries, one commit then serves several of the writer's. */
const restMs = 8;

/** Keeps the projectors of one thread at the end of the log. A book that fails is tried again at the next poll. */
export function followLog(
  log: EventStore,
  projectors: Projector[],
  onError: BatchFollowing['onError'],
): () => Promise<void> {
  return followInBatches({
    ...commitLimits,
    backlog: new Backlog(log, slowestOf(projectors)),
    watch: (wake) => log.watch(wake),
    step: (batch) => stepAll(projectors, batch),
    restMs: () => restMs,
    onError,
  });
}

/**
 * For a projector that a broker feeds. It reads the log only for books of its share that are behind and have
 * stopped moving: after a reset, after a failure, or while the broker is down.
 */
export function sweepLog(
  projector: Projector,
  share: Share,
  onError: BatchFollowing['onError'],
): () => Promise<void> {
  /** Where the last poll, or the sweep itself, left each book that is behind. */
  let leftAt = new Map<string, { position: number; since: number }>();
  return followInBatches({
    ...commitLimits,
    backlog: new Backlog(projector.log, projector, share),
    choose(behind) {
      const [before, now] = [leftAt, performance.now()];
      leftAt = new Map();
      return behind.filter(({ book, position }) => {
        const earlier = before.get(book);
        const since = earlier?.position === position ? earlier.since : now;
        leftAt.set(book, { position, since });
        return now - since >= sweepIntervalMs / 2;
      });
    },
    async step(batch) {
      const reached = await projector.step(batch);
      for (const { book, head } of batch) {
        const position = reached.get(book);
        if (typeof position === 'number' && position < head) leftAt.set(book, { position, since: -Infinity });
      }
      return reached;
    },
    pollIntervalMs: sweepIntervalMs,
    onError,
  });
}

function slowestOf(projectors: Projector[]): Progress {
  return {
    async positions(books) {
      const all = await Promise.all(projectors.map((projector) => projector.positions(books)));
      return new Map(
        books.map((book) => [book, Math.min(...all.map((positions) => positions.get(book) ?? 0))]),
      );
    },
    removals: async () =>
      (await Promise.all(projectors.map((projector) => projector.removals()))).reduce(
        (sum, count) => sum + count,
        0,
      ),
  };
}

async function stepAll(projectors: Projector[], batch: Behind[]): Promise<Reached> {
  const outcomes: Reached[] = [];
  for (const projector of projectors) outcomes.push(await projector.step(batch));
  const reached: Reached = new Map();
  for (const { book } of batch) {
    const all = outcomes.map((outcome) => outcome.get(book));
    const failure = all.find((outcome) => outcome instanceof Failed);
    if (failure !== undefined) reached.set(book, failure);
    else if (all.every((outcome) => typeof outcome === 'number')) reached.set(book, Math.min(...all));
  }
  return reached;
}
