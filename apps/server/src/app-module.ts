import { Access } from '@counterfoil/access';
import { AttachmentStore } from '@counterfoil/attachment-store';
import { CommandModule, CommandService, HoldExpiry, Scheduler, UploadReader } from '@counterfoil/command';
import { Dispatcher, startWebhooks } from '@counterfoil/relay';
import { ReportModule, ReportService } from '@counterfoil/report';
import type { Parts } from '@counterfoil/runtime';
import { AccessModule, EVENT_STORE, type Metrics } from '@counterfoil/service-kit';
import { noDestinations, WEBHOOK_PARTS, WebhooksModule, type WebhookParts } from '@counterfoil/webhooks';
import { Module, type DynamicModule, type Provider } from '@nestjs/common';
import type { FolderStores } from './folder-stores';
import type { ServerOptions } from './server-options';

/** The routes of every service, and the relay's webhooks. There is no Kafka to relay to. */
@Module({ imports: [CommandModule, ReportModule, AccessModule, WebhooksModule] })
export class AppModule {
  static forRoot(
    stores: FolderStores,
    options: ServerOptions,
    { parts, access, metrics }: { parts: Parts; access: Access; metrics: Metrics },
  ): DynamicModule {
    const { eventStore, snapshotStore, readModels, refusedMessages } = stores;
    const { log, now, snapshotInterval, waitMs, destinations = noDestinations, deliveryTimes } = options;
    const providers: Provider[] = [
      { provide: Access, useValue: access },
      { provide: AttachmentStore, useValue: stores.attachments },
      { provide: EVENT_STORE, useValue: eventStore },
      { provide: UploadReader, useFactory: () => parts.own(new UploadReader(options.uploadWorker)) },
      {
        provide: WEBHOOK_PARTS,
        useValue: { eventStore, store: stores.webhooks, destinations } satisfies WebhookParts,
      },
      {
        provide: CommandService,
        useFactory: () =>
          parts.own(
            new CommandService({
              eventStore,
              snapshotStore,
              refusedMessages,
              readModels,
              log,
              now,
              snapshotInterval,
            }),
          ),
      },
      {
        provide: HoldExpiry,
        inject: [CommandService],
        useFactory: (commands: CommandService) =>
          parts.own(new HoldExpiry(commands, readModels, options.schedulePollMs)),
      },
      {
        provide: Scheduler,
        inject: [CommandService],
        useFactory: (commands: CommandService) =>
          parts.own(new Scheduler(commands, readModels, options.schedulePollMs)),
      },
      {
        provide: ReportService,
        useFactory: () =>
          parts.own(new ReportService({ eventStore, readModels, refusedMessages, log, now, waitMs })),
      },
      {
        provide: Dispatcher,
        inject: [WEBHOOK_PARTS],
        useFactory: (webhooks: WebhookParts) =>
          parts.own(startWebhooks({ ...webhooks, log, times: deliveryTimes }, metrics)),
      },
    ];
    return { module: AppModule, global: true, providers, exports: providers };
  }
}
