import { resolve } from 'node:path';
import { BroadcastChannel } from 'node:worker_threads';

type Listener = (book: string) => void;

/** Tells every thread of this process that books changed in a file. Other processes have to poll. */
export class ChangeSignal {
  private readonly channel: BroadcastChannel;
  private readonly listeners = new Set<Listener>();

  constructor(file: string) {
    this.channel = new BroadcastChannel(`counterfoil:${resolve(file)}`);
    this.channel.onmessage = (message): void => this.deliver((message as { data: string[] }).data);
    this.channel.unref();
  }

  send(books: string[]): void {
    this.channel.postMessage(books);
    this.deliver(books);
  }

  listen(listener: Listener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  close(): void {
    this.channel.close();
  }

  private deliver(books: string[]): void {
    for (const listener of this.listeners) for (const book of books) listener(book);
  }
}
