export interface Snapshot {
  position: number;
  hash: string;
  /** JSON. */
  state: string;
}

export interface FactRequest {
  book: string;
  topics: string[];
  position: number;
}

/**
 * What a book's writer has folded, so that it need not start from the first event. Beside the state are
 * fact lists, which grow with the log, such as an account's movements. The writer fetches one by its topic
 * when a command needs it, instead of holding them in memory. All of it can be derived again.
 */
export interface SnapshotStore {
  load(book: string): Promise<Snapshot | undefined>;
  /**
   * Replaces the snapshot and adds a segment to each fact list, all or nothing. Returns false and saves nothing
   * if the stored snapshot is not the one at `previousPosition` (0 for none).
   */
  save(
    book: string,
    previousPosition: number,
    snapshot: Snapshot,
    segments: Map<string, string>,
  ): Promise<boolean>;
  /** A fact list's segments, oldest first. Undefined if the stored snapshot is not the one at `position`. */
  factList(book: string, topic: string, position: number): Promise<string[] | undefined>;
  /** The same for many topics, in their order. */
  factLists(book: string, topics: string[], position: number): Promise<string[][] | undefined>;
  /** `load` and `factLists` for several books in one trip, where trips cost something. */
  loadMany?: (books: string[]) => Promise<(Snapshot | undefined)[]>;
  factListsMany?: (requests: FactRequest[]) => Promise<(string[][] | undefined)[]>;
  discard(book: string): Promise<void>;
  close(): Promise<void>;
}
