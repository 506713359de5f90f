import { leasesIn, Postgres } from '@counterfoil/postgres';
import { Parts, type WithLease } from '@counterfoil/runtime';
import type { Provider } from '@nestjs/common';
import type { ServiceSettings } from '../settings';
import { SERVICE_SETTINGS } from './injectables';

export const WITH_LEASE = Symbol('leases');

export const leaseProvider: Provider = {
  provide: WITH_LEASE,
  inject: [Parts, SERVICE_SETTINGS],
  useFactory: (parts: Parts, { stores }: ServiceSettings): WithLease =>
    leasesIn(parts.own(new Postgres(stores.postgresUrl, stores.connectionsMax))),
};
