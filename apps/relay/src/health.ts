import { BROKER, Health } from '@counterfoil/hosting';
import type { Broker } from '@counterfoil/messaging';
import { Metrics } from '@counterfoil/service-kit';
import { Inject, Injectable } from '@nestjs/common';
import { Relay } from './relay';

@Injectable()
export class RelayHealth {
  constructor(
    @Inject(Health) health: Health,
    @Inject(Metrics) metrics: Metrics,
    @Inject(Relay) relay: Relay,
    @Inject(BROKER) broker: Broker,
  ) {
    health.add({ kafka: { check: () => broker.check() } });
    for (const topic of ['events', 'balances'] as const) {
      const backlog = relay.backlogOf(topic);
      metrics.trackLag(`${topic}_topic`, () => backlog.lag());
    }
    metrics.trackCounts('relayed_messages', 'Messages published', 'topic', relay.sent);
  }
}
