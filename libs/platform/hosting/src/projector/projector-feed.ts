import type { Broker, Consumer } from '@counterfoil/messaging';
import { Projector } from '@counterfoil/read-models';
import { Parts } from '@counterfoil/runtime';
import type { ErrorLog } from '@counterfoil/service-kit';
import { Inject, Injectable } from '@nestjs/common';
import { BROKER } from '../service/broker-provider';
import { ERROR_LOG } from '../service/injectables';
import { feedProjector } from './feed-projector';

export interface ProjectorSettings {
  /** Its label in the lag metrics. */
  projection: string;
  /** Its replicas share out the books in this Kafka group. */
  consumerGroup: string;
}

export const PROJECTOR_SETTINGS = Symbol('projector settings');

/** Feeds a service's projector from the events topic, and from the log for books that have stalled. */
@Injectable()
export class ProjectorFeed {
  readonly consumer: Consumer;

  constructor(
    @Inject(Projector) projector: Projector,
    @Inject(PROJECTOR_SETTINGS) { consumerGroup }: ProjectorSettings,
    @Inject(BROKER) broker: Broker,
    @Inject(Parts) parts: Parts,
    @Inject(ERROR_LOG) log: ErrorLog,
  ) {
    const onError = (error: unknown, book?: string): void => log(error, `projecting ${book ?? 'the log'}`);
    projector.startSweeping(onError);
    parts.onClose(() => projector.stop());
    this.consumer = parts.own(broker.consume('events', consumerGroup, feedProjector(projector, onError)));
  }
}
