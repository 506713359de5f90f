import { hash } from 'node:crypto';
import type { SnapshotStore } from './snapshot-store';

const checksumLength = 8;

const checksumOf = (text: string): string => hash('sha1', text, 'base64').slice(0, checksumLength);
const stamped = (text: string): string => checksumOf(text) + text;

function unstamped(stored: string): string | undefined {
  const text = stored.slice(checksumLength);
  return stored.startsWith(checksumOf(text)) ? text : undefined;
}

/**
 * A writer decides on what its snapshot says, so one that has changed on disk could let a retry post twice.
 * This throws such a snapshot away, and the writer folds the log again.
 */
export function withChecksums(store: SnapshotStore): SnapshotStore {
  const discarded = (book: string): Promise<undefined> => store.discard(book).then(() => undefined);
  const factLists: SnapshotStore['factLists'] = async (book, topics, position) => {
    const found = (await store.factLists(book, topics, position))?.map((segments) => segments.map(unstamped));
    if (found === undefined) return undefined;
    return found.every((segments): segments is string[] => !segments.includes(undefined))
      ? found
      : discarded(book);
  };
  return {
    async load(book) {
      const snapshot = await store.load(book);
      if (snapshot === undefined) return undefined;
      const state = unstamped(snapshot.state);
      return state === undefined ? discarded(book) : { ...snapshot, state };
    },
    save: (book, previousPosition, snapshot, segments) =>
      store.save(
        book,
        previousPosition,
        { ...snapshot, state: stamped(snapshot.state) },
        new Map([...segments].map(([topic, segment]) => [topic, stamped(segment)])),
      ),
    factList: async (book, topic, position) => (await factLists(book, [topic], position))?.[0],
    factLists,
    discard: (book) => store.discard(book),
    close: () => store.close(),
  };
}
