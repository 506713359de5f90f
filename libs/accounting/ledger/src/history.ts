import type { Catalog } from './catalog';
import type { Entry } from './entry';
import type { ReservedMovement, Timeline } from './timeline';

export interface PostedEntry {
  /** With its later status changes applied. */
  entry: Entry;
  reversedBy?: string;
}

/**
 * What a decision may look at. The catalog is always whole. History grows with the book, so only the parts
 * that `entriesNeeded` and `timelinesNeeded` name are fetched.
 */
export interface BookState {
  catalog: Catalog;
  /** In the book's time zone. */
  today?: string;
  entries: ReadonlyMap<string, PostedEntry>;
  timelines: ReadonlyMap<string, Timeline>;
  /** What the same command reserves or frees, which is judged together with its entries. */
  reserving?: ReservedMovement[];
}

export function timelineOf({ timelines }: Pick<BookState, 'timelines'>, account: string): Timeline {
  const timeline = timelines.get(account);
  if (timeline === undefined) throw new Error(`The timeline of ${account} was not fetched`);
  return timeline;
}
