import { projectorProviders } from '@counterfoil/hosting';
import { Module } from '@nestjs/common';
import { createDocumentProjector } from './document-projector';
import { settings } from './settings';
import { openPostgresRecordStore } from './tables/postgres';

@Module({
  providers: projectorProviders(settings, async (eventStore, database) =>
    createDocumentProjector(eventStore, await openPostgresRecordStore(database)),
  ),
})
export class AppModule {}
