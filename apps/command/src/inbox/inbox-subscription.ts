import { BROKER, Shutdown } from '@counterfoil/hosting';
import type { Broker, Consumer } from '@counterfoil/messaging';
import { Parts } from '@counterfoil/runtime';
import { Inject, Injectable } from '@nestjs/common';
import { CommandSettings } from '../settings';
import { InboxConsumer } from './inbox-consumer';

/** This replica's share of the inbox topic. */
@Injectable()
export class InboxSubscription {
  readonly consumer: Consumer;

  constructor(
    @Inject(InboxConsumer) inbox: InboxConsumer,
    @Inject(CommandSettings) { consumerGroup }: CommandSettings,
    @Inject(BROKER) broker: Broker,
    @Inject(Parts) parts: Parts,
    @Inject(Shutdown) shutdown: Shutdown,
  ) {
    this.consumer = parts.own(broker.consume('inbox', consumerGroup, (messages) => inbox.handle(messages)));
    shutdown.closeWithRequests(this.consumer);
  }
}
