/** Knowing which books a follower has yet to handle, at a cost that depends on those and not on the others. */

export interface Moves {
  /** Where each book ends that has grown. It may have others too. */
  heads: Map<string, number>;
  /** To ask with next time. It means nothing outside the store that gave it. */
  cursor: string;
}

export interface MovingLog {
  /** The books that have grown since a cursor, with none missed. Without a cursor it gives them all. */
  movedSince(cursor: string | undefined): Promise<Moves>;
  /** Of these books, or of all. One that does not exist is left out. */
  heads(books?: string[]): Promise<Map<string, number>>;
}

/** A follower's saved positions. */
export interface Progress {
  /** A book that it has not begun is left out. */
  positions(books: string[]): Promise<Map<string, number>>;
  /** Changes whenever positions are removed, as by a rebuild, which puts books behind that have not moved. */
  removals(): Promise<number>;
}

/** The books that are one replica's to look after. */
export interface Share {
  owns(book: string): boolean;
  /** Changes whenever it gains books. */
  readonly gains: number;
}

export interface Behind {
  book: string;
  position: number;
  /** Below `position` if that is from another log, which the follower must visit the book to notice. */
  head: number;
}

/** It compares all books at first and after a removal or a gain, and otherwise only those that have moved. */
export class Backlog {
  private readonly heads = new Map<string, number>();
  private cursor: string | undefined;
  private seen: { removals?: number; gains?: number } = {};
  private refreshing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly log: MovingLog,
    private readonly progress: Progress,
    private readonly share?: Share,
  ) {}

  /** A caller that asks many times a second need not have it look for removals each time. */
  behind({ checksRemovals = true } = {}): Promise<Behind[]> {
    const result = this.refreshing.then(() => this.refresh(checksRemovals));
    this.refreshing = result.catch(() => undefined);
    return result;
  }

  /** How many events each book is behind. Books that are up to date are left out. */
  async lag(): Promise<Map<string, number>> {
    return new Map((await this.behind()).map(({ book, position, head }) => [book, head - position]));
  }

  /** Spares it looking up a position that the follower has just saved. */
  noteReached(book: string, position: number): void {
    if ((this.heads.get(book) ?? Infinity) <= position) this.heads.delete(book);
  }

  private async refresh(checksRemovals: boolean): Promise<Behind[]> {
    const { heads, seen, share } = this;
    const removals =
      checksRemovals || seen.removals === undefined ? await this.progress.removals() : seen.removals;
    const gains = share?.gains;
    const isIntact = removals === seen.removals && gains === seen.gains;
    const moves = await this.log.movedSince(isIntact ? this.cursor : undefined);
    [this.cursor, this.seen] = [moves.cursor, { removals, gains }];
    for (const [book, head] of moves.heads) heads.set(book, head);
    if (share !== undefined) for (const book of heads.keys()) if (!share.owns(book)) heads.delete(book);
    if (heads.size === 0) return [];

    const positions = await this.progress.positions([...heads.keys()]);
    // Mostly these have only moved on since their heads were read.
    const ahead = [...heads]
      .filter(([book, head]) => head < (positions.get(book) ?? 0))
      .map(([book]) => book);
    const latest = ahead.length > 0 ? await this.log.heads(ahead) : undefined;
    for (const book of ahead) heads.set(book, latest?.get(book) ?? 0);

    const behind: Behind[] = [];
    for (const [book, head] of heads) {
      const position = positions.get(book) ?? 0;
      if (position === head) heads.delete(book);
      else behind.push({ book, position, head });
    }
    return behind;
  }
}
