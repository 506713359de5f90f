/** Each service of a cluster, put together from the same parts as the embedded server. */
import { sourceMayWrite } from '@counterfoil/access';
import { CommandModule, CommandService, InboxConsumer } from '@counterfoil/command';
import { openPostgresSnapshotStore } from '@counterfoil/event-store/postgres';
import {
  openPostgresRefusedMessages,
  openPublishedPositions,
  openRefusalMemory,
} from '@counterfoil/messaging/postgres';
import { Postgres, turnsIn } from '@counterfoil/postgres';
import { openPostgresReadModels } from '@counterfoil/read-models/postgres';
import { Relay } from '@counterfoil/relay';
import { readBalanceChanges, ReportModule, ReportService } from '@counterfoil/report';
import { lagByBook, type InTurn } from '@counterfoil/runtime';
import { projectorServices } from './projector-services';
import { brokerOf, type Service, type ServiceContext } from './service-context';
import type { ServiceName } from './service-names';

export const services: Record<ServiceName, (context: ServiceContext) => Promise<Service>> = {
  async command(context) {
    const { database, eventStore, parts, metrics, log } = context;
    const snapshotStore = await openPostgresSnapshotStore(database);
    const refusals = await openRefusalMemory(database);
    const refusedMessages = await openPostgresRefusedMessages(database);
    const [broker, inTurn] = [brokerOf(context), turnsOf(context)];
    const commands = parts.own(
      new CommandService({ eventStore, snapshotStore, refusedMessages, inTurn, log }),
    );
    const inbox = new InboxConsumer(commands, refusals, broker, (source, book) =>
      sourceMayWrite(context.settings.sourceGrants, source, book),
    );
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
    const refusedMessages = await openPostgresRefusedMessages(database);
    const reports = parts.own(new ReportService({ eventStore, readModels, refusedMessages, log }));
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

  ...projectorServices,
};

function turnsOf({ parts, settings: { stores } }: ServiceContext): InTurn {
  return turnsIn(parts.own(new Postgres(stores.postgresUrl, stores.connectionsMax)));
}
