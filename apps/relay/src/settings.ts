import { SERVICE_SETTINGS, type ServiceSettings } from '@counterfoil/hosting';
import type { Destinations } from '@counterfoil/webhooks';
import { Inject, Injectable } from '@nestjs/common';

@Injectable()
export class RelaySettings {
  /** By COUNTERFOIL_WEBHOOK_DESTINATIONS and COUNTERFOIL_WEBHOOK_NETWORKS. */
  readonly destinations: Destinations;

  constructor(@Inject(SERVICE_SETTINGS) { access }: ServiceSettings) {
    this.destinations = access.destinations;
  }
}
