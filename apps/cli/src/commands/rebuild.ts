import { existsSync } from 'node:fs';
import type { EventStore } from '@counterfoil/event-store';
import { openSqliteEventStore } from '@counterfoil/event-store/sqlite';
import { Parts, Unavailable, UserError } from '@counterfoil/runtime';
import { defaultDataFolder, localServers } from '@counterfoil/server/local';
import {
  createProjectors,
  filesIn,
  openSqliteProjectionStores,
  type ProjectionStores,
} from '@counterfoil/server/stores';
import { removeDatabase, tryLock } from '@counterfoil/sqlite';
import { plural } from '@counterfoil/text';
import { print } from '../output';

export interface RebuildOptions {
  data?: string;
  cluster?: boolean;
  book?: string;
}

interface Books {
  log: EventStore;
  stores: ProjectionStores;
  place: string;
}

/** Safe beside a running server: checkpoints keep its projectors and these from doing anything twice. */
export async function rebuild({ data, cluster, book }: RebuildOptions): Promise<void> {
  const parts = new Parts();
  try {
    const { log, stores, place } = await (cluster ? openCluster(parts) : openFolder(parts, data, book));
    const heads = await log.heads();
    if (book !== undefined && !heads.has(book)) throw new UserError(`there is no book "${book}" in ${place}`);
    const projectors = createProjectors(log, stores);
    for (const name of book === undefined ? heads.keys() : [book]) {
      for (const projector of projectors) await projector.reset(name);
      await Promise.all(projectors.map((projector) => projector.catchUp(name)));
      await print([`Rebuilt ${name} from ${plural(heads.get(name) ?? 0, 'event')}\n`]);
    }
  } catch (error) {
    throw error instanceof Unavailable ? new UserError(error.message) : error;
  } finally {
    await parts.close();
  }
}

function openFolder(parts: Parts, data: string | undefined, book: string | undefined): Books {
  const folder = data ?? (process.env['COUNTERFOIL_DATA'] || runningServersFolder()) ?? defaultDataFolder();
  const files = filesIn(folder);
  if (!existsSync(files.events))
    throw new UserError(`there are no books in ${folder}; name the data folder with --data`);
  const unlock = tryLock(files.lock);
  parts.onClose(() => unlock?.());
  // With no server using them the files themselves can go, which also mends damaged ones.
  if (unlock !== undefined && book === undefined) [files.readModels, files.snapshots].forEach(removeDatabase);
  const log = parts.own(openSqliteEventStore(files.events));
  return { log, stores: parts.own(openSqliteProjectionStores(files.readModels)), place: folder };
}

async function openCluster(parts: Parts): Promise<Books> {
  const { openClusterProjections } = await import('../cluster-projections');
  return { ...(await openClusterProjections(parts)), place: 'the cluster' };
}

function runningServersFolder(): string | undefined {
  const url = process.env['COUNTERFOIL_URL']?.replace(/\/+$/, '');
  const server = localServers().find((local) => !url || local.url === url);
  if (url && server === undefined)
    throw new UserError(`rebuild works on a data folder, and ${url} is no local server of yours; use --data`);
  return server?.data;
}
