import type { EventStore } from '@counterfoil/event-store';
import {
  BROKER,
  brokerProvider,
  ERROR_LOG,
  leaseProvider,
  webhookStoreProvider,
  WITH_LEASE,
} from '@counterfoil/hosting';
import type { Broker } from '@counterfoil/messaging';
import { openPublishedPositions } from '@counterfoil/messaging/postgres';
import { Postgres } from '@counterfoil/postgres';
import { readBalanceChanges } from '@counterfoil/read-models';
import { openPostgresReadModels } from '@counterfoil/read-models/postgres';
import { Parts, type WithLease } from '@counterfoil/runtime';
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
  inject: [EVENT_STORE, Postgres, BROKER, WITH_LEASE, ERROR_LOG, Parts],
  async useFactory(
    eventStore: EventStore,
    database: Postgres,
    broker: Broker,
    withLease: WithLease,
    log: ErrorLog,
    parts: Parts,
  ) {
    const readModels = await openPostgresReadModels(database);
    const published = await openPublishedPositions(database);
    const balanceChanges = readBalanceChanges.bind(undefined, readModels);
    return parts.own(
      new Relay({ eventStore, readModels, balanceChanges, broker, published, withLease, log }),
    );
  },
};

const dispatcherProvider: Provider = {
  provide: Dispatcher,
  inject: [EVENT_STORE, WebhookStore, RelaySettings, ERROR_LOG, Metrics, Parts],
  useFactory: (
    eventStore: EventStore,
    store: WebhookStore,
    { destinations }: RelaySettings,
    log: ErrorLog,
    metrics: Metrics,
    parts: Parts,
  ) => parts.own(startWebhooks({ eventStore, store, destinations, log }, metrics)),
};

/** The relay of a cluster: the log out to Kafka and to webhooks. */
@Module({
  providers: [
    RelaySettings,
    brokerProvider,
    leaseProvider,
    webhookStoreProvider,
    relayProvider,
    dispatcherProvider,
    RelayHealth,
  ],
})
export class AppModule {}
