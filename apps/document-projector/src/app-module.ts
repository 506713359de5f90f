import type { EventStore } from '@counterfoil/event-store';
import { brokerProvider, PROJECTOR_SETTINGS, ProjectorFeed, ProjectorHealth } from '@counterfoil/hosting';
import { Postgres } from '@counterfoil/postgres';
import { Projector } from '@counterfoil/read-models';
import { EVENT_STORE } from '@counterfoil/service-kit';
import { Module } from '@nestjs/common';
import { createDocumentProjector } from './document-projector';
import { settings } from './settings';
import { openPostgresRecordStore } from './tables/postgres';

@Module({
  providers: [
    { provide: PROJECTOR_SETTINGS, useValue: settings },
    {
      provide: Projector,
      inject: [EVENT_STORE, Postgres],
      useFactory: async (eventStore: EventStore, database: Postgres) =>
        createDocumentProjector(eventStore, await openPostgresRecordStore(database)),
    },
    brokerProvider,
    ProjectorFeed,
    ProjectorHealth,
  ],
})
export class AppModule {}
