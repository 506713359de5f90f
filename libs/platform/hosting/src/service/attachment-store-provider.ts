import { AttachmentStore } from '@counterfoil/attachment-store';
import { openPostgresAttachmentStore } from '@counterfoil/attachment-store/postgres';
import { Postgres } from '@counterfoil/postgres';
import type { Provider } from '@nestjs/common';

/** In PostgreSQL, wherever the log is. */
export const attachmentStoreProvider: Provider = {
  provide: AttachmentStore,
  inject: [Postgres],
  useFactory: openPostgresAttachmentStore,
};
