import type { EventStore } from '@counterfoil/event-store';
import { AccessModule, EVENT_STORE } from '@counterfoil/service-kit';
import { WEBHOOK_PARTS, WebhooksModule, WebhookStore, type WebhookParts } from '@counterfoil/webhooks';
import { Global, Module } from '@nestjs/common';
import type { ServiceSettings } from '../settings';
import { SERVICE_SETTINGS } from './injectables';
import { webhookStoreProvider } from './webhook-store-provider';

/** The routes for tokens and webhooks. A proxy divides requests by method, so command and report both serve them. */
@Global()
@Module({
  imports: [AccessModule, WebhooksModule],
  providers: [
    webhookStoreProvider,
    {
      provide: WEBHOOK_PARTS,
      inject: [EVENT_STORE, WebhookStore, SERVICE_SETTINGS],
      useFactory: (
        eventStore: EventStore,
        store: WebhookStore,
        { access }: ServiceSettings,
      ): WebhookParts => ({ eventStore, store, destinations: access.destinations }),
    },
  ],
  exports: [WEBHOOK_PARTS],
})
export class AdminRoutesModule {}
