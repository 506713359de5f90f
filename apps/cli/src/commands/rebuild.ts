import { existsSync } from 'node:fs';
import { openSqliteEventStore } from '@counterfoil/event-store/sqlite';
import { openSqliteProjectionStores } from '@counterfoil/read-models/sqlite';
import { removeDatabase, tryLock } from '@counterfoil/sqlite';
import { plural } from '@counterfoil/text';
import { filesIn } from '../embedded/data-folder';
import { createProjectors } from '../embedded/projectors';
import { UserError } from '../failure';
import { defaultDataFolder, localServers } from '../local-servers';
import { print } from '../output';

export interface RebuildOptions {
  data?: string;
  book?: string;
}

/** Safe beside a running server: checkpoints keep its projectors and these from doing anything twice. */
export async function rebuild({ data, book }: RebuildOptions): Promise<void> {
  const folder = data ?? (process.env['COUNTERFOIL_DATA'] || runningServersFolder()) ?? defaultDataFolder();
  const files = filesIn(folder);
  if (!existsSync(files.events))
    throw new UserError(`there are no books in ${folder}; name the data folder with --data`);
  const unlock = tryLock(files.lock);
  // With no server using them the files themselves can go, which also mends damaged ones.
  if (unlock !== undefined && book === undefined) [files.readModels, files.snapshots].forEach(removeDatabase);
  const log = openSqliteEventStore(files.events);
  const stores = openSqliteProjectionStores(files.readModels);
  try {
    const heads = await log.heads();
    if (book !== undefined && !heads.has(book))
      throw new UserError(`there is no book "${book}" in ${folder}`);
    const projectors = createProjectors(log, stores);
    for (const name of book === undefined ? heads.keys() : [book]) {
      for (const projector of projectors) await projector.reset(name);
      for (const projector of projectors) await projector.catchUp(name);
      await print([`Rebuilt ${name} from ${plural(heads.get(name) ?? 0, 'event')}\n`]);
    }
  } finally {
    await stores.close();
    await log.close();
    unlock?.();
  }
}

function runningServersFolder(): string | undefined {
  const url = process.env['COUNTERFOIL_URL']?.replace(/\/+$/, '');
  const server = localServers().find((local) => !url || local.url === url);
  if (url && server === undefined)
    throw new UserError(`rebuild works on a data folder, and ${url} is no local server of yours; use --data`);
  return server?.data;
}
