import { projectorProviders } from '@counterfoil/hosting';
import { Module } from '@nestjs/common';
import { createBalanceProjector } from './balance-projector';
import { settings } from './settings';
import { openPostgresBalanceStore } from './tables/postgres';

@Module({
  providers: projectorProviders(settings, async (eventStore, database) =>
    createBalanceProjector(eventStore, await openPostgresBalanceStore(database)),
  ),
})
export class AppModule {}
