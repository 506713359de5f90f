import type { Broker } from '@counterfoil/messaging';
import { openKafkaBroker } from '@counterfoil/messaging/kafka';
import { Parts } from '@counterfoil/runtime';
import type { ErrorLog } from '@counterfoil/service-kit';
import type { Provider } from '@nestjs/common';
import type { ServiceSettings } from '../settings';
import { ERROR_LOG, SERVICE_SETTINGS } from './injectables';

export const BROKER = Symbol('broker');

export const brokerProvider: Provider = {
  provide: BROKER,
  inject: [Parts, SERVICE_SETTINGS, ERROR_LOG],
  useFactory: (parts: Parts, { kafka }: ServiceSettings, log: ErrorLog): Broker =>
    parts.own(openKafkaBroker(kafka, log)),
};
