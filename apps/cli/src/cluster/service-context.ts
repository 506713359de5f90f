import type { Broker } from '@counterfoil/messaging';
import { openKafkaBroker } from '@counterfoil/messaging/kafka';
import type { ErrorLog, HealthChecks, Metrics } from '@counterfoil/service-kit';
import type { DynamicModule } from '@nestjs/common';
import type { Parts } from '../parts';
import type { ServiceSettings } from './settings';
import type { ClusterStores } from './stores';

export interface ServiceContext extends ClusterStores {
  settings: ServiceSettings;
  parts: Parts;
  metrics: Metrics;
  log: ErrorLog;
}

export interface Service {
  modules: DynamicModule[];
  /** Beside those of the stores, which every service has. */
  checks: HealthChecks;
  /** What has to end while the requests under way finish. */
  closing: { close(): Promise<void> }[];
}

export function brokerOf({ parts, settings, log }: ServiceContext): Broker {
  return parts.own(openKafkaBroker(settings.kafka, log));
}
