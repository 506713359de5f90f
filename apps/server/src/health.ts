import { Backlog } from '@counterfoil/runtime';
import { Metrics, type HealthChecks } from '@counterfoil/service-kit';
import type { FolderStores } from './folder-stores';

export function healthChecksOf({ eventStore, readModels }: FolderStores): HealthChecks {
  return {
    eventStore: { check: () => eventStore.head('') },
    readModels: { check: () => readModels.position('') },
  };
}

export function metricsOf({ eventStore, readModels }: FolderStores): Metrics {
  const metrics = new Metrics();
  const backlog = new Backlog(eventStore, readModels);
  metrics.trackLag('reports', () => backlog.lag());
  return metrics;
}
