/** The files of a data folder that follow from its log. One that turns out corrupt is made again, unasked. */
import type { SnapshotStore } from '@counterfoil/event-store';
import { openSqliteEventStore } from '@counterfoil/event-store/sqlite';
import type { ReadModels } from '@counterfoil/read-models';
import { openSqliteReadModels } from '@counterfoil/read-models/sqlite';
import type { Parts } from '@counterfoil/runtime';
import type { ErrorLog } from '@counterfoil/service-kit';
import {
  isDamage,
  isFoundDamaged,
  removeDatabase,
  reportingDamage,
  watchForDamage,
} from '@counterfoil/sqlite';
import { filesIn } from './data-folder';
import type { ProjectorHost } from './projectors';
import { openRenewingSnapshotStore } from './renewing-snapshots';

export interface DerivedFiles {
  snapshotStore: SnapshotStore;
  readModels: ReadModels;
}

const retryMs = 5_000;

/** Also starts the projectors, which must be stopped while their file is replaced. */
export async function openDerivedFiles(
  parts: Parts,
  { folder, startProjectors, log }: { folder: string; startProjectors: ProjectorHost; log: ErrorLog },
): Promise<DerivedFiles> {
  const files = filesIn(folder);
  const noteRenewal = (file: string): void => log(`${file} is damaged, and is being made again from the log`);
  for (const file of [files.readModels, files.snapshots].filter(isFoundDamaged)) {
    noteRenewal(file);
    removeDatabase(file);
  }
  const snapshotStore = parts.own(
    openRenewingSnapshotStore(files.snapshots, () => noteRenewal(files.snapshots)),
  );
  const readModels = parts.own(openSqliteReadModels(files.readModels, onDamage));
  let stopProjectors: (() => Promise<void>) | undefined;
  let busy: Promise<void> | undefined;
  let retry: NodeJS.Timeout | undefined;
  const started = warnOfShortLogs(files.events, readModels)
    .then(start)
    .catch((error: unknown) => {
      if (!isDamage(error)) throw error;
      onDamage();
    });

  async function start(): Promise<void> {
    stopProjectors = await startProjectors(folder, reportingDamage(files.readModels, log));
  }

  async function stop(): Promise<void> {
    const stopping = stopProjectors?.();
    stopProjectors = undefined;
    await stopping;
  }

  async function renew(): Promise<void> {
    noteRenewal(files.readModels);
    await stop();
    await readModels.renew();
    await start();
  }

  function onDamage(): void {
    busy ??= started
      .then(renew, () => undefined)
      .catch((error: unknown) => {
        log(error, 'making the read models again');
        retry = setTimeout(onDamage, retryMs);
      })
      .finally(() => (busy = undefined));
  }

  parts.onClose(async () => {
    await busy;
    // Never cleared, so that no renewal starts after this.
    busy = Promise.resolve();
    clearTimeout(retry);
    await stop();
  });
  parts.onClose(watchForDamage(files.readModels, onDamage));
  await started;
  await busy;
  return { snapshotStore, readModels };
}

/** Read models that are ahead of the log are the only sign of lost events, and the projectors will discard them. */
async function warnOfShortLogs(file: string, readModels: ReadModels): Promise<void> {
  const store = openSqliteEventStore(file);
  const heads = await store.heads().finally(() => store.close());
  for (const [book, reached] of await readModels.positions().catch(() => [])) {
    const head = heads.get(book) ?? 0;
    if (head >= reached) continue;
    const fact = `The log of "${book}" ends at position ${head}, but its reports had reached ${reached}`;
    process.stderr.write(`${fact}. Unless an older log was restored on purpose, events are lost.\n`);
  }
}
