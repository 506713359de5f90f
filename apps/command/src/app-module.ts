import { join } from 'node:path';
import { AttachmentStore } from '@counterfoil/attachment-store';
import type { EventStore } from '@counterfoil/event-store';
import { openPostgresSnapshotStore } from '@counterfoil/event-store/postgres';
import {
  AdminRoutesModule,
  attachmentStoreProvider,
  BROKER,
  brokerProvider,
  ERROR_LOG,
  leaseProvider,
  Shutdown,
  WITH_LEASE,
} from '@counterfoil/hosting';
import type { Broker } from '@counterfoil/messaging';
import { openPostgresRefusedMessages, openRefusalMemory } from '@counterfoil/messaging/postgres';
import { Postgres } from '@counterfoil/postgres';
import { openPostgresReadModels } from '@counterfoil/read-models/postgres';
import { Parts, type WithLease } from '@counterfoil/runtime';
import { EVENT_STORE, type ErrorLog } from '@counterfoil/service-kit';
import { Global, Module, type Provider } from '@nestjs/common';
import { UploadReader } from './banking/upload-reader';
import { CommandModule } from './command-module';
import { CommandService } from './command-service';
import { CommandHealth } from './health';
import { InboxConsumer } from './inbox/inbox-consumer';
import { InboxSubscription } from './inbox/inbox-subscription';
import { HoldExpiry } from './holds/hold-expiry';
import { Scheduler } from './schedules/scheduler';
import { CommandSettings } from './settings';

const patienceMs = 100;

const commandsProvider: Provider = {
  provide: CommandService,
  inject: [EVENT_STORE, Postgres, WITH_LEASE, ERROR_LOG, Parts, Shutdown],
  async useFactory(
    eventStore: EventStore,
    database: Postgres,
    withLease: WithLease,
    log: ErrorLog,
    parts: Parts,
    shutdown: Shutdown,
  ) {
    const snapshotStore = await openPostgresSnapshotStore(database);
    const refusedMessages = await openPostgresRefusedMessages(database);
    const commands = new CommandService({
      eventStore,
      snapshotStore,
      refusedMessages,
      readModels: await openPostgresReadModels(database),
      withLease,
      patienceMs,
      log,
    });
    return shutdown.closeWithRequests(parts.own(commands));
  },
};

const inboxProvider: Provider = {
  provide: InboxConsumer,
  inject: [CommandService, Postgres, BROKER, CommandSettings, AttachmentStore],
  useFactory: async (
    commands: CommandService,
    database: Postgres,
    broker: Broker,
    settings: CommandSettings,
    files: AttachmentStore,
  ) =>
    new InboxConsumer(
      commands,
      await openRefusalMemory(database),
      broker,
      (source, book) => settings.sourceMayWrite(source, book),
      files,
    ),
};

const holdExpiryProvider: Provider = {
  provide: HoldExpiry,
  inject: [CommandService, Postgres, Parts, Shutdown],
  useFactory: async (commands: CommandService, database: Postgres, parts: Parts, shutdown: Shutdown) =>
    shutdown.closeWithRequests(parts.own(new HoldExpiry(commands, await openPostgresReadModels(database)))),
};

const schedulerProvider: Provider = {
  provide: Scheduler,
  inject: [CommandService, Postgres, Parts, Shutdown],
  useFactory: async (commands: CommandService, database: Postgres, parts: Parts, shutdown: Shutdown) =>
    shutdown.closeWithRequests(parts.own(new Scheduler(commands, await openPostgresReadModels(database)))),
};

const uploadsProvider: Provider = {
  provide: UploadReader,
  inject: [Parts],
  useFactory: (parts: Parts) => parts.own(new UploadReader(join(__dirname, 'upload-worker.js'))),
};

/** The command service of a cluster: its routes and the inbox topic, over PostgreSQL and Kafka. */
@Global()
@Module({
  imports: [CommandModule, AdminRoutesModule],
  providers: [
    CommandSettings,
    attachmentStoreProvider,
    brokerProvider,
    leaseProvider,
    commandsProvider,
    inboxProvider,
    uploadsProvider,
    InboxSubscription,
    schedulerProvider,
    holdExpiryProvider,
    CommandHealth,
  ],
  exports: [AttachmentStore, UploadReader, Scheduler, CommandService],
})
export class AppModule {}
