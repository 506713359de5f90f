import type { Broker, Consumer } from '@counterfoil/messaging';
import { Postgres, ReplicaShare } from '@counterfoil/postgres';
import { Projector, sweepLog } from '@counterfoil/read-models';
import { Parts } from '@counterfoil/runtime';
import type { ErrorLog } from '@counterfoil/service-kit';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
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
export class ProjectorFeed implements OnModuleInit {
  readonly consumer: Consumer;

  constructor(
    @Inject(Projector) private readonly projector: Projector,
    @Inject(PROJECTOR_SETTINGS) private readonly settings: ProjectorSettings,
    @Inject(BROKER) broker: Broker,
    @Inject(Postgres) private readonly database: Postgres,
    @Inject(Parts) private readonly parts: Parts,
    @Inject(ERROR_LOG) private readonly log: ErrorLog,
  ) {
    const handle = feedProjector(projector, this.onError);
    this.consumer = parts.own(
      broker.consume('events', settings.consumerGroup, handle, { isGathering: true }),
    );
  }

  /** The sweep is shared out through PostgreSQL, because it has to go on while Kafka is down. */
  async onModuleInit(): Promise<void> {
    const share = this.parts.own(await ReplicaShare.join(this.database, this.settings.consumerGroup));
    this.parts.onClose(sweepLog(this.projector, share, this.onError));
  }

  private readonly onError = (error: unknown, book?: string): void =>
    this.log(error, `projecting ${book ?? 'the log'}`);
}
