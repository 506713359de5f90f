import type { SnapshotStore } from '@counterfoil/event-store';
import { openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { isDamage, removeDatabase } from '@counterfoil/sqlite';

/** Starts a corrupt file afresh. To the writers it is as if their snapshots had been discarded. */
export function openRenewingSnapshotStore(file: string, onRenewal: (cause: unknown) => void): SnapshotStore {
  let current = Promise.resolve(openSqliteSnapshotStore(file));

  async function renewed(damaged: Promise<SnapshotStore>): Promise<SnapshotStore> {
    await damaged.then((store) => store.close()).catch(() => undefined);
    removeDatabase(file);
    return openSqliteSnapshotStore(file);
  }

  async function using<Result>(work: (store: SnapshotStore) => Promise<Result>): Promise<Result> {
    const used = current;
    // Missing if the last renewal failed, as on a full disk.
    const store = await used.catch(() => undefined);
    try {
      if (store !== undefined) return await work(store);
    } catch (error) {
      if (current === used && !isDamage(error)) throw error;
      if (current === used) onRenewal(error);
    }
    if (current === used) current = renewed(used);
    return work(await current);
  }

  return {
    load: (book) => using((store) => store.load(book)),
    save: (...saved) => using((store) => store.save(...saved)),
    factList: (...wanted) => using((store) => store.factList(...wanted)),
    factLists: (...wanted) => using((store) => store.factLists(...wanted)),
    discard: (book) => using((store) => store.discard(book)),
    close: async () => (await current.catch(() => undefined))?.close(),
  };
}
