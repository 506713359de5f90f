import { existsSync } from 'node:fs';
import type { AttachmentStore } from '@counterfoil/attachment-store';
import { openSqliteAttachmentStore } from '@counterfoil/attachment-store/sqlite';
import type { EventStore } from '@counterfoil/event-store';
import { openSqliteEventStore } from '@counterfoil/event-store/sqlite';
import { UserError, type Parts } from '@counterfoil/runtime';
import { claimFolder, filesIn } from './data-folder';

/** The log of a data folder, with servers kept out while it is open. */
export function openFolderLog(parts: Parts, folder: string, mustExist: boolean): EventStore {
  const { events } = filesIn(folder);
  if (mustExist && !existsSync(events)) throw new UserError(`there are no books in ${folder}`);
  parts.onClose(claimFolder(folder));
  return parts.own(openSqliteEventStore(events));
}

/** Open the folder's log first, which claims the folder. */
export function openFolderAttachments(parts: Parts, folder: string): AttachmentStore {
  return parts.own(openSqliteAttachmentStore(filesIn(folder).attachments));
}
