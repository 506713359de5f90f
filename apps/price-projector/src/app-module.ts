import { projectorProviders } from '@counterfoil/hosting';
import { Module } from '@nestjs/common';
import { createPriceProjector } from './price-projector';
import { settings } from './settings';
import { openPostgresPriceStore } from './tables/postgres';

@Module({
  providers: projectorProviders(settings, async (eventStore, database) =>
    createPriceProjector(eventStore, await openPostgresPriceStore(database)),
  ),
})
export class AppModule {}
