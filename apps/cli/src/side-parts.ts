/** What is kept beside the log, put together in the same way embedded and in a cluster. */
import {
  Access,
  credentialSchema,
  CredentialStore,
  type Tables,
  type TableSchema,
} from '@counterfoil/access';
import type { EventStore } from '@counterfoil/event-store';
import { AccessModule, type ErrorLog, type Metrics } from '@counterfoil/service-kit';
import {
  Dispatcher,
  noDestinations,
  webhookSchema,
  WebhooksModule,
  WebhookStore,
  type DeliveryTimes,
} from '@counterfoil/relay';
import type { DynamicModule } from '@nestjs/common';
import type { AccessSettings } from './cluster/access-settings';

export interface SideOptions extends AccessSettings {
  token: string;
  now?: () => Date;
  deliveryTimes?: DeliveryTimes;
}

export interface SideParts {
  access: Access;
  modules: DynamicModule[];
  startWebhooks(metrics: Metrics, log: ErrorLog): Dispatcher;
}

export async function openSideParts(
  eventStore: EventStore,
  openTables: (schema: TableSchema) => Tables | Promise<Tables>,
  { token, oidc, now, destinations = noDestinations, deliveryTimes }: SideOptions,
): Promise<SideParts> {
  const access = new Access({
    adminToken: token,
    store: new CredentialStore(await openTables(credentialSchema)),
    oidc,
    now,
  });
  const webhooks = { eventStore, destinations, store: new WebhookStore(await openTables(webhookSchema)) };
  return {
    access,
    modules: [AccessModule.serving(access, eventStore), WebhooksModule.serving(webhooks)],
    startWebhooks(metrics, log) {
      const dispatcher = new Dispatcher({ ...webhooks, log, times: deliveryTimes });
      metrics.trackLag('webhooks', () => dispatcher.lag());
      metrics.trackCounts('webhook_attempts', 'Attempts at delivery', 'outcome', dispatcher.attempts);
      return dispatcher;
    },
  };
}
