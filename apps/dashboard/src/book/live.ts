import type { BookClient } from '@counterfoil/client';

export interface LiveState {
  /** The latest position known. Whatever was read before it is out of date. */
  position: number;
  stream: 'connecting' | 'up' | 'down';
}

const reconnectMs = { first: 500, most: 5_000 };
/** A busy book refreshes the page no more often than this. */
const refreshMs = 400;

export const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Follows a book's position, from its stream and from this tab's own writes. */
export class Live {
  private state: LiveState = { position: 0, stream: 'connecting' };
  private readonly listeners = new Set<() => void>();
  private heard = 0;
  private isResting = false;

  readonly current = (): LiveState => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  advanceTo(position: number): void {
    if (position > this.state.position) this.set({ position });
  }

  /** Reconnects until it is aborted. `onReturn` is called when the stream is back after a break. */
  async follow(
    client: BookClient,
    signal: AbortSignal,
    { onReturn, onError }: { onReturn: () => void; onError: (error: unknown) => void },
  ): Promise<void> {
    let waitMs = reconnectMs.first;
    while (!signal.aborted) {
      try {
        for await (const position of client.watchPosition({ signal })) {
          waitMs = reconnectMs.first;
          const wasDown = this.state.stream === 'down';
          this.heard = position;
          // The server may have come back from a backup, with a shorter log.
          if (wasDown) this.set({ position, stream: 'up' });
          else if (this.state.stream !== 'up') this.set({ stream: 'up' });
          if (wasDown) onReturn();
          void this.passOn();
        }
      } catch (error) {
        onError(error);
      }
      if (signal.aborted) return;
      this.set({ stream: 'down' });
      await pause(waitMs);
      waitMs = Math.min(waitMs * 2, reconnectMs.most);
    }
  }

  private async passOn(): Promise<void> {
    if (this.isResting) return;
    this.isResting = true;
    while (this.heard > this.state.position) {
      this.advanceTo(this.heard);
      await pause(refreshMs);
    }
    this.isResting = false;
  }

  private set(change: Partial<LiveState>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener();
  }
}
