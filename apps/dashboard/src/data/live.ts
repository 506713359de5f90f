import type { BookClient } from '@counterfoil/client';

export interface LiveState {
  /** The latest position known. Whatever was read before it is out of date. */
  position: number;
  stream: 'connecting' | 'up' | 'down';
}

const reconnectMs = { first: 500, most: 5_000 };
/** The server sends a sign of life every 15 seconds. A connection can die without a word. */
const silenceMaxMs = 40_000;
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
    for (let waitMs = reconnectMs.first; !signal.aborted; waitMs = Math.min(waitMs * 2, reconnectMs.most)) {
      await this.listen(client, signal, onReturn).catch(onError);
      if (signal.aborted) return;
      if (this.state.stream === 'up') waitMs = reconnectMs.first;
      this.set({ stream: 'down' });
      await pause(waitMs);
    }
  }

  private async listen(client: BookClient, signal: AbortSignal, onReturn: () => void): Promise<void> {
    const silence = new AbortController();
    let watchdog: number | undefined;
    const onSign = (): void => {
      clearTimeout(watchdog);
      watchdog = window.setTimeout(() => silence.abort(), silenceMaxMs);
    };
    onSign();
    let isFirst = true;
    try {
      for await (const position of client.watchPosition({
        signal: AbortSignal.any([signal, silence.signal]),
        onSign,
      })) {
        // The server may have come back from a backup, with a shorter log.
        const isBack = isFirst && (this.state.stream === 'down' || position < this.heard);
        if (isFirst) this.set({ stream: 'up', ...(isBack && { position }) });
        if (isBack) onReturn();
        [isFirst, this.heard] = [false, position];
        void this.passOn();
      }
    } finally {
      clearTimeout(watchdog);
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
