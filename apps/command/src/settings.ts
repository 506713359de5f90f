import { sourceMayWrite } from '@counterfoil/access';
import { SERVICE_SETTINGS, type ServiceSettings } from '@counterfoil/hosting';
import { Inject, Injectable } from '@nestjs/common';

@Injectable()
export class CommandSettings {
  /** Its replicas share out the inbox topic in this Kafka group. */
  readonly consumerGroup = 'command';

  constructor(@Inject(SERVICE_SETTINGS) private readonly settings: ServiceSettings) {}

  /** By COUNTERFOIL_KAFKA_SOURCES. */
  sourceMayWrite(source: string, book: string): boolean {
    return sourceMayWrite(this.settings.sourceGrants, source, book);
  }
}
