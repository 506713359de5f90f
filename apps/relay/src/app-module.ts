import type { EventStore } from '@counterfoil/event-store';
import { BROKER, brokerProvider, ERROR_LOG, webhookStoreProvider } from '@counterfoil/hosting';
import type { Broker } from '@counterfoil/messaging';
import { openPublishedPositions } from '@counterfoil/messaging/postgres';
import { Postgres, ReplicaShare } from '@counterfoil/postgres';
import { openPostgresReadModels } from '@counterfoil/read-models/postgres';
import { Parts } from '@counterfoil/runtime';
import { EVENT_STORE, Metrics, type ErrorLog } from '@counterfoil/service-kit';
import { WebhookStore } from '@counterfoil/webhooks';
import { Module, type Provider } from '@nestjs/common';
import { RelayHealth } from './health';
import { Relay } from './relay';
import { RelaySettings } from './settings';
import { Dispatcher } from './webhooks/dispatcher';
import { startWebhooks } from './webhooks/start-webhooks';

const relayProvider: Provider = {
  provide: Relay,
  inject: [EVENT_STORE, Postgres, BROKER, ERROR_LOG, Parts],
  async useFactory(eventStore: EventStore, database: Postgres, broker: Broker, log: ErrorLog, parts: Parts) {
    const readModels = await openPostgresReadModels(database);
    const published = await openPublishedPositions(database);
    const share = parts.own(await ReplicaShare.join(database, 'relay'));
    return parts.own(new Relay({ eventStore, readModels, broker, published, share, log }).start());
  },
};

const dispatcherProvider: Provider = {
  provide: Dispatcher,
  inject: [EVENT_STORE, Postgres, WebhookStore, RelaySettings, ERROR_LOG, Metrics, Parts],
  useFactory: async (
    eventStore: EventStore,
    database: Postgres,
    store: WebhookStore,
    { destinations }: RelaySettings,
    log: ErrorLog,
    metrics: Metrics,
    parts: Parts,
  ) => {
    const share = parts.own(await ReplicaShare.join(database, 'webhooks'));
    return parts.own(startWebhooks({ eventStore, store, destinations, share, log }, metrics));
  },
};

/** The relay of a cluster: the log out to Kafka and to webhooks. */
@Module({
  providers: [
    RelaySettings,
    brokerProvider,
    webhookStoreProvider,
    relayProvider,
    dispatcherProvider,
    RelayHealth,
  ],
})
export class AppModule {}
