import type { EventStore } from '@counterfoil/event-store';
import type { ReadModels } from '@counterfoil/read-models';
import { Backlog } from '@counterfoil/runtime';
import { EVENT_STORE, Metrics } from '@counterfoil/service-kit';
import { Inject, Injectable } from '@nestjs/common';
import { READ_MODELS } from './read-models-provider';

/** Reads need only the stores, which every service checks. Reports that are behind show as lag, and stay ready. */
@Injectable()
export class ReportHealth {
  constructor(
    @Inject(Metrics) metrics: Metrics,
    @Inject(EVENT_STORE) eventStore: EventStore,
    @Inject(READ_MODELS) readModels: ReadModels,
  ) {
    const backlog = new Backlog(eventStore, readModels);
    metrics.trackLag('reports', () => backlog.lag());
  }
}
