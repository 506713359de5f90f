import type { EventStore } from '@counterfoil/event-store';
import { Postgres } from '@counterfoil/postgres';
import { Projector } from '@counterfoil/read-models';
import { EVENT_STORE } from '@counterfoil/service-kit';
import type { Provider } from '@nestjs/common';
import { brokerProvider } from '../service/broker-provider';
import { PROJECTOR_SETTINGS, ProjectorFeed, type ProjectorSettings } from './projector-feed';
import { ProjectorHealth } from './projector-health';

/** All that a projector's service needs: the projector, its feed from Kafka and the log, and its health. */
export function projectorProviders(
  settings: ProjectorSettings,
  openProjector: (eventStore: EventStore, database: Postgres) => Promise<Projector>,
): Provider[] {
  return [
    { provide: PROJECTOR_SETTINGS, useValue: settings },
    { provide: Projector, inject: [EVENT_STORE, Postgres], useFactory: openProjector },
    brokerProvider,
    ProjectorFeed,
    ProjectorHealth,
  ];
}
