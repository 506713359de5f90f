import type { Broker } from '@counterfoil/messaging';
import { Projector } from '@counterfoil/read-models';
import { Backlog } from '@counterfoil/runtime';
import { Metrics } from '@counterfoil/service-kit';
import { Inject, Injectable } from '@nestjs/common';
import { BROKER } from '../service/broker-provider';
import { Health } from '../service/injectables';
import { PROJECTOR_SETTINGS, ProjectorFeed, type ProjectorSettings } from './projector-feed';

/** The health checks and metrics of a projector service. It is ready only while it is in its consumer group. */
@Injectable()
export class ProjectorHealth {
  constructor(
    @Inject(Health) health: Health,
    @Inject(Metrics) metrics: Metrics,
    @Inject(Projector) projector: Projector,
    @Inject(PROJECTOR_SETTINGS) { projection }: ProjectorSettings,
    @Inject(ProjectorFeed) { consumer }: ProjectorFeed,
    @Inject(BROKER) broker: Broker,
  ) {
    health.add({ kafka: { check: () => Promise.all([broker.check(), consumer.check()]) } });
    const backlog = new Backlog(projector.log, projector);
    metrics.trackLag(projection, () => backlog.lag());
    metrics.trackCounts(
      'projected_events',
      'Events committed, by where they came from',
      'source',
      projector.applied,
    );
  }
}
