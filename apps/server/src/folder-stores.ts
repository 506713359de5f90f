import { join } from 'node:path';
import { credentialSchema, CredentialStore, type Tables, type TableSchema } from '@counterfoil/access';
import { openSqliteTables } from '@counterfoil/access/sqlite';
import type { AttachmentStore } from '@counterfoil/attachment-store';
import { openSqliteAttachmentStore } from '@counterfoil/attachment-store/sqlite';
import type { EventStore } from '@counterfoil/event-store';
import { openSqliteEventStore } from '@counterfoil/event-store/sqlite';
import type { RefusedMessages } from '@counterfoil/messaging';
import { openSqliteRefusedMessages } from '@counterfoil/messaging/sqlite';
import type { Parts } from '@counterfoil/runtime';
import { webhookSchema, WebhookStore } from '@counterfoil/webhooks';
import { filesIn } from './data-folder';
import { openDerivedFiles, type DerivedFiles } from './derived-files';
import type { ServerOptions } from './server-options';

export interface FolderStores extends DerivedFiles {
  eventStore: EventStore;
  attachments: AttachmentStore;
  refusedMessages: RefusedMessages;
  credentials: CredentialStore;
  webhooks: WebhookStore;
}

/** Opens every SQLite file of a data folder, and starts the projectors that fill its read models. */
export async function openFolderStores(parts: Parts, options: ServerOptions): Promise<FolderStores> {
  const files = filesIn(options.folder);
  const tablesOf = (schema: TableSchema): Tables =>
    parts.own(openSqliteTables(join(options.folder, `${schema.part}.sqlite`), schema));
  return {
    eventStore: parts.own(openSqliteEventStore(files.events)),
    ...(await openDerivedFiles(parts, options)),
    attachments: parts.own(openSqliteAttachmentStore(files.attachments)),
    refusedMessages: parts.own(openSqliteRefusedMessages(files.refused)),
    credentials: new CredentialStore(tablesOf(credentialSchema)),
    webhooks: new WebhookStore(tablesOf(webhookSchema)),
  };
}
