import { BROKER, Health } from '@counterfoil/hosting';
import type { Broker } from '@counterfoil/messaging';
import { Metrics } from '@counterfoil/service-kit';
import { Inject, Injectable } from '@nestjs/common';
import { InboxConsumer } from './inbox/inbox-consumer';
import { InboxSubscription } from './inbox/inbox-subscription';

@Injectable()
export class CommandHealth {
  constructor(
    @Inject(Health) health: Health,
    @Inject(Metrics) metrics: Metrics,
    @Inject(InboxConsumer) inbox: InboxConsumer,
    @Inject(InboxSubscription) { consumer }: InboxSubscription,
    @Inject(BROKER) broker: Broker,
  ) {
    // Posting goes on without Kafka, so its absence must not take this replica out of the proxy.
    health.add({ kafka: { check: () => Promise.all([broker.check(), consumer.check()]), isOptional: true } });
    metrics.trackCounts('inbox_outcomes', 'Outcomes published', 'outcome', inbox.answered);
  }
}
