/** Each service of a cluster, put together from the same parts as the embedded server. */
import { createBalanceProjector } from '@counterfoil/balance-projector';
import { CommandModule, CommandService, InboxConsumer } from '@counterfoil/command';
import { openPostgresSnapshotStore } from '@counterfoil/event-store/postgres';
import type { Broker } from '@counterfoil/messaging';
import { openKafkaBroker } from '@counterfoil/messaging/kafka';
import { openPublishedPositions, openRefusalMemory } from '@counterfoil/messaging/postgres';
import { Postgres, turnsIn } from '@counterfoil/postgres';
import { createPriceProjector } from '@counterfoil/price-projector';
import type { Projector } from '@counterfoil/read-models';
import { openPostgresProjectionStores, openPostgresReadModels } from '@counterfoil/read-models/postgres';
import { Relay } from '@counterfoil/relay';
import { readBalanceChanges, ReportModule, ReportService } from '@counterfoil/report';
import { lagByBook, type InTurn } from '@counterfoil/runtime';
import type { ErrorLog, HealthChecks, Metrics } from '@counterfoil/service-kit';
import type { DynamicModule } from '@nestjs/common';
import type { Parts } from '../parts';
import { feedProjector } from './feed-projector';
import type { ServiceName } from './service-names';
import type { ServiceSettings } from './settings';
import type { ClusterStores } from './stores';

export interface ServiceContext extends ClusterStores {
  settings: ServiceSettings;
  parts: Parts;
  metrics: Metrics;
  log: ErrorLog;
}

export interface Service {
  modules: DynamicModule[];
  /** Beside those of the stores, which every service has. */
  checks: HealthChecks;
  /** What has to end while the requests under way finish. */
  closing: { close(): Promise<void> }[];
}

export const services: Record<ServiceName, (context: ServiceContext) => Promise<Service>> = {
  async command(context) {
    const { database, eventStore, parts, metrics, log } = context;
    const snapshotStore = await openPostgresSnapshotStore(database);
    const refusals = await openRefusalMemory(database);
    const [broker, inTurn] = [brokerOf(context), turnsOf(context)];
    const commands = parts.own(new CommandService({ eventStore, snapshotStore, inTurn, log }));
    const inbox = new InboxConsumer(commands, refusals, broker);
    const consumer = parts.own(broker.consume('inbox', 'command', (messages) => inbox.handle(messages)));
    metrics.trackCounts('inbox_outcomes', 'Outcomes published', 'outcome', inbox.answered);
    return {
      modules: [CommandModule.serving(commands)],
      // Posting goes on without Kafka, so its absence must not take this replica out of the proxy.
      checks: { kafka: { check: () => Promise.all([broker.check(), consumer.check()]), isOptional: true } },
      closing: [consumer, commands],
    };
  },

  async report({ database, eventStore, parts, metrics, log }) {
    const readModels = await openPostgresReadModels(database);
    const reports = parts.own(new ReportService({ eventStore, readModels, log }));
    metrics.trackLag('reports', () => lagByBook(eventStore.heads(), readModels.positions()));
    return { modules: [ReportModule.serving(reports)], checks: {}, closing: [reports] };
  },

  async relay(context) {
    const { database, eventStore, parts, metrics, log } = context;
    const readModels = await openPostgresReadModels(database);
    const published = await openPublishedPositions(database);
    const [broker, inTurn] = [brokerOf(context), turnsOf(context)];
    const balanceChanges = readBalanceChanges.bind(undefined, readModels);
    const relay = parts.own(
      new Relay({ eventStore, readModels, balanceChanges, broker, published, inTurn, log }),
    );
    for (const topic of ['events', 'balances'] as const)
      metrics.trackLag(`${topic}_topic`, () => relay.lag(topic));
    metrics.trackCounts('relayed_messages', 'Messages published', 'topic', relay.sent);
    return { modules: [], checks: { kafka: { check: () => broker.check() } }, closing: [] };
  },

  async 'balance-projector'(context) {
    const { balances } = await openPostgresProjectionStores(context.database);
    return projecting(context, 'balances', createBalanceProjector(context.eventStore, balances));
  },

  async 'price-projector'(context) {
    const { prices } = await openPostgresProjectionStores(context.database);
    return projecting(context, 'prices', createPriceProjector(context.eventStore, prices));
  },
};

function projecting(context: ServiceContext, projection: string, projector: Projector): Service {
  const { parts, metrics, log } = context;
  const broker = brokerOf(context);
  const onError = (error: unknown, book?: string): void => log(error, `projecting ${book ?? 'the log'}`);
  projector.startSweeping(onError);
  parts.onClose(() => projector.stop());
  const consumer = parts.own(
    broker.consume('events', `project-${projection}`, feedProjector(projector, onError)),
  );
  metrics.trackLag(projection, () => projector.lag());
  metrics.trackCounts(
    'projected_events',
    'Events committed, by where they came from',
    'source',
    projector.applied,
  );
  return {
    modules: [],
    checks: { kafka: { check: () => Promise.all([broker.check(), consumer.check()]) } },
    closing: [],
  };
}

function brokerOf({ parts, settings, log }: ServiceContext): Broker {
  return parts.own(openKafkaBroker(settings.kafka, log));
}

function turnsOf({ parts, settings: { stores } }: ServiceContext): InTurn {
  return turnsIn(parts.own(new Postgres(stores.postgresUrl, stores.connectionsMax)));
}
