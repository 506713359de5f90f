/** What a process has opened, to be closed in reverse order. */
export class Parts {
  private readonly cleanups: (() => unknown)[] = [];

  own<Part extends { close(): Promise<void> }>(part: Part): Part {
    this.onClose(() => part.close());
    return part;
  }

  onClose(cleanup: () => unknown): void {
    this.cleanups.push(cleanup);
  }

  /** One that fails does not keep the rest open. */
  async close(): Promise<void> {
    const cleanup = this.cleanups.pop();
    if (cleanup === undefined) return;
    try {
      await cleanup();
    } finally {
      await this.close();
    }
  }
}
