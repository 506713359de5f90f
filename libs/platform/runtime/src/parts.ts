import { logError } from './failure';

/** What a process has opened, to be closed in reverse order. */
export class Parts {
  private readonly cleanups: (() => unknown)[] = [];
  private isClosed = false;

  own<Part extends { close(): Promise<void> }>(part: Part): Part {
    this.onClose(() => part.close());
    return part;
  }

  /** A part that was still opening when the start failed is closed as soon as it arrives. */
  onClose(cleanup: () => unknown): void {
    this.cleanups.push(cleanup);
    if (this.isClosed) this.close().catch(logError);
  }

  /** If closing one part fails, the others are still closed. */
  async close(): Promise<void> {
    const cleanup = this.cleanups.pop();
    this.isClosed = cleanup === undefined;
    if (cleanup === undefined) return;
    try {
      await cleanup();
    } finally {
      await this.close();
    }
  }
}
