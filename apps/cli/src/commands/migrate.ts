import { resolve } from 'node:path';
import { copyLog, planCopy, type CopyPlan, type EventStore, type LogReader } from '@counterfoil/event-store';
import { openPostgresEventStore } from '@counterfoil/event-store/postgres';
import { kurrentUrl, postgresUrl, readStoreSettings } from '@counterfoil/hosting/settings';
import {
  configuredHome,
  connectKurrent,
  connectPostgres,
  moveHome,
  notedHome,
  openClusterLog,
  openClusterStores,
} from '@counterfoil/hosting/stores';
import { Parts, Unavailable, UserError } from '@counterfoil/runtime';
import { compareText, plural } from '@counterfoil/text';
import { filesAt, moveFiles, type FilePlaces } from '../attachments/moving';
import { print } from '../output';

export interface MigrateOptions {
  from: string;
  to: string;
  book?: string;
}

interface Target {
  log: EventStore;
  /** Runs once everything has been copied and checked. */
  finish?: () => Promise<void>;
}

const connectionsMax = 2;

export async function migrate(options: MigrateOptions): Promise<void> {
  if (options.from === options.to) throw new UserError('--from and --to name the same store');
  await copyBooks(
    options,
    (parts) => openStore(parts, options.from, '--from'),
    (parts) => filesAt(parts, options.from),
  );
}

/** Only the log and its attachments move. Projections and snapshots are made again by whoever serves the target. */
export async function copyBooks(
  options: MigrateOptions,
  openSource: (parts: Parts) => Promise<LogReader>,
  sourceFiles: (parts: Parts) => FilePlaces['source'],
): Promise<void> {
  const parts = new Parts();
  try {
    const source = await openSource(parts);
    const books = await booksIn(source, options.book);
    const target: Target =
      options.to === 'cluster'
        ? await openClusterTarget(parts, options)
        : { log: await openStore(parts, options.to, '--to') };
    const plans: CopyPlan[] = [];
    for (const book of books) plans.push(await planCopy(source, target.log, book));
    const places = { source: sourceFiles(parts), target: filesAt(parts, options.to) };
    for (const plan of plans) {
      await copyLog(source, target.log, plan);
      const { book, after, position, hash } = plan;
      await print([
        `${book}: copied ${plural(position - after, 'event')}, now at position ${position} with the hash ${hash}\n`,
      ]);
      await moveFiles(source, book, position, places);
    }
    const copied = new Map(plans.map(({ book, position }) => [book, position]));
    for (const book of await booksIn(source, options.book)) {
      if ((await source.head(book)) !== copied.get(book))
        throw new UserError(`"${book}" was written to during the copy; stop its writers and run this again`);
    }
    await target.finish?.();
  } catch (error) {
    throw error instanceof Unavailable ? new UserError(`${error.message}; run this again to finish`) : error;
  } finally {
    await parts.close();
  }
}

async function booksIn(source: LogReader, only: string | undefined): Promise<string[]> {
  const books = [...(await source.heads()).keys()].filter((book) => book === (only ?? book));
  if (books.length > 0) return books.sort(compareText);
  throw new UserError(only === undefined ? 'the source has no books' : `the source has no book "${only}"`);
}

async function openStore(parts: Parts, place: string, option: '--from' | '--to'): Promise<EventStore> {
  if (place === 'cluster') return (await openClusterStores(parts, readStoreSettings(process.env))).eventStore;
  if (postgresUrl.test(place))
    return openPostgresEventStore(await connectPostgres(parts, place, connectionsMax));
  if (kurrentUrl.test(place)) return connectKurrent(parts, place);
  if (place.includes('://'))
    throw new UserError(`${option} must be a data folder, a postgres:// or kurrentdb:// URL, or "cluster"`);
  const { openFolderLog } = await import('@counterfoil/server/stores');
  return openFolderLog(parts, resolve(place), option === '--from');
}

/** Copying a cluster's whole log into its other kind of store is how it changes over. */
async function openClusterTarget(parts: Parts, { from, book }: MigrateOptions): Promise<Target> {
  const settings = readStoreSettings(process.env);
  const database = await connectPostgres(parts, settings.postgresUrl, connectionsMax);
  const home = await notedHome(database, settings);
  const log = await openClusterLog(parts, database, settings);
  if (home === configuredHome(settings)) return { log };
  if (book !== undefined || !(home === 'KurrentDB' ? kurrentUrl : postgresUrl).test(from))
    throw new UserError(
      `the cluster's log is in ${home}; to move it, give that URL as --from, without --book`,
    );
  return { log, finish: () => moveHome(database, settings) };
}
