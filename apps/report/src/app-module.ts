import { AttachmentStore } from '@counterfoil/attachment-store';
import type { EventStore } from '@counterfoil/event-store';
import { AdminRoutesModule, attachmentStoreProvider, ERROR_LOG, Shutdown } from '@counterfoil/hosting';
import { openPostgresRefusedMessages } from '@counterfoil/messaging/postgres';
import { Postgres } from '@counterfoil/postgres';
import type { ReadModels } from '@counterfoil/read-models';
import { Parts } from '@counterfoil/runtime';
import { EVENT_STORE, type ErrorLog } from '@counterfoil/service-kit';
import { Global, Module, type Provider } from '@nestjs/common';
import { ReportHealth } from './health';
import { READ_MODELS, readModelsProvider } from './read-models-provider';
import { ReportModule } from './report-module';
import { ReportService } from './report-service';

const reportsProvider: Provider = {
  provide: ReportService,
  inject: [EVENT_STORE, READ_MODELS, Postgres, ERROR_LOG, Parts, Shutdown],
  async useFactory(
    eventStore: EventStore,
    readModels: ReadModels,
    database: Postgres,
    log: ErrorLog,
    parts: Parts,
    shutdown: Shutdown,
  ) {
    const refusedMessages = await openPostgresRefusedMessages(database);
    const reports = new ReportService({ eventStore, readModels, refusedMessages, log });
    return shutdown.closeWithRequests(parts.own(reports));
  },
};

/** The report service of a cluster: every read, over PostgreSQL. It does not use Kafka. */
@Global()
@Module({
  imports: [ReportModule, AdminRoutesModule],
  providers: [attachmentStoreProvider, readModelsProvider, reportsProvider, ReportHealth],
  exports: [AttachmentStore, ReportService],
})
export class AppModule {}
