import { operationRoutes as routes } from '@counterfoil/contract';
import { LogDamaged } from '@counterfoil/event-store';
import { withTimeout } from '@counterfoil/runtime';
import { Controller, Header, Inject } from '@nestjs/common';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { HEALTH_CHECKS, runChecks, type HealthChecks } from './health';
import type { ErrorLog } from './problem';
import { Route } from './route';

/** The events that each book's follower has yet to handle. */
type Lag = () => Promise<Map<string, number>>;

const lagTimeoutMs = 3_000;

/** What one process tells Prometheus. No label holds a book, so the number of series is bounded. */
export class Metrics {
  private readonly registry = new Registry();
  private readonly registers = [this.registry];
  private readonly lags = new Map<string, Lag>();
  private readonly lagEvents = this.gauge('projection_lag_events', 'Events not yet handled', 'projection');
  private readonly lagBooks = this.gauge('projection_lag_books', 'Books that are behind', 'projection');
  private readonly dependencies = this.gauge('dependency_up', 'Whether it can be used', 'dependency');
  private readonly damagedBooks = new Set<string>();
  private readonly damage = new Gauge({
    name: 'counterfoil_damaged_books',
    help: 'Books whose log this process has found damaged since it started',
    registers: this.registers,
  });

  readonly requestSeconds = new Histogram({
    name: 'counterfoil_http_request_duration_seconds',
    help: 'Time until the answer has been sent',
    labelNames: ['method', 'route', 'status'],
    registers: this.registers,
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
  }

  noteDamage(error: unknown): void {
    if (error instanceof LogDamaged) this.damage.set(this.damagedBooks.add(error.book).size);
  }

  /** The same log, which also notes damage. Whatever finds some outside a request tells its log. */
  watching(log: ErrorLog): ErrorLog {
    return (error, ...more) => {
      this.noteDamage(error);
      log(error, ...more);
    };
  }

  trackLag(projection: string, lag: Lag): void {
    this.lags.set(projection, lag);
  }

  /** Shows counts that their owner keeps, by the values of one label. */
  trackCounts(name: string, help: string, label: string, counts: Readonly<Record<string, number>>): void {
    new Counter({
      name: `counterfoil_${name}_total`,
      help,
      labelNames: [label],
      registers: this.registers,
      collect(): void {
        this.reset();
        for (const [value, count] of Object.entries(counts)) this.inc({ [label]: value }, count);
      },
    });
  }

  async scrape(checks: HealthChecks): Promise<string> {
    const [states] = await Promise.all([
      runChecks(checks),
      ...[...this.lags].map(([projection, lag]) => this.measureLag(projection, lag)),
    ]);
    for (const [dependency, state] of Object.entries(states))
      this.dependencies.set({ dependency }, Number(state === 'up'));
    return this.registry.metrics();
  }

  /** A lag that cannot be measured is left out, so that an old or zero value does not pass for it. */
  private async measureLag(projection: string, lag: Lag): Promise<void> {
    try {
      const behind = [...(await withTimeout(projection, lagTimeoutMs, lag())).values()].filter(
        (events) => events > 0,
      );
      this.lagEvents.set(
        { projection },
        behind.reduce((sum, events) => sum + events, 0),
      );
      this.lagBooks.set({ projection }, behind.length);
    } catch {
      for (const gauge of [this.lagEvents, this.lagBooks]) gauge.remove({ projection });
    }
  }

  private gauge(name: string, help: string, label: string): Gauge {
    return new Gauge({ name: `counterfoil_${name}`, help, labelNames: [label], registers: this.registers });
  }
}

@Controller()
export class MetricsController {
  constructor(
    @Inject(Metrics) private readonly metrics: Metrics,
    @Inject(HEALTH_CHECKS) private readonly checks: HealthChecks,
  ) {}

  @Route(routes.getMetrics)
  @Header('content-type', Registry.PROMETHEUS_CONTENT_TYPE)
  getMetrics(): Promise<string> {
    return this.metrics.scrape(this.checks);
  }
}
