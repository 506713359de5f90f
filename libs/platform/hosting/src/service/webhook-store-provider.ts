import { openPostgresTables } from '@counterfoil/access/postgres';
import { Postgres } from '@counterfoil/postgres';
import { webhookSchema, WebhookStore } from '@counterfoil/webhooks';
import type { Provider } from '@nestjs/common';

export const webhookStoreProvider: Provider = {
  provide: WebhookStore,
  inject: [Postgres],
  useFactory: async (database: Postgres) =>
    new WebhookStore(await openPostgresTables(database, webhookSchema)),
};
