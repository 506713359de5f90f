import { Postgres } from '@counterfoil/postgres';
import { openPostgresReadModels } from '@counterfoil/read-models/postgres';
import type { Provider } from '@nestjs/common';

export const READ_MODELS = Symbol('read models');

export const readModelsProvider: Provider = {
  provide: READ_MODELS,
  inject: [Postgres],
  useFactory: openPostgresReadModels,
};
