import { json, serverRoutes } from '../declare/route';

export interface Liveness {
  status: 'ok';
}

export interface Readiness {
  status: 'ok' | 'degraded';
  checks: Record<string, 'up' | 'down'>;
}

export const operationRoutes = serverRoutes('Operations', {
  getLiveness: {
    endpoint: 'GET /health/live',
    permission: 'anyone',
    summary: 'Whether the process answers',
    answer: json<Liveness>(),
  },
  getReadiness: {
    endpoint: 'GET /health/ready',
    permission: 'anyone',
    summary: 'Whether what it depends on can be used; "degraded" if it can do without the rest',
    answer: json<Readiness>(),
  },
  getMetrics: {
    endpoint: 'GET /metrics',
    permission: 'read',
    summary: "This process's metrics, for Prometheus",
    media: ['text/plain'],
  },
});
