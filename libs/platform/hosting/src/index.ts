/**
 * How a service of a cluster runs. Its `main.ts` hands its Nest module to `runService`, which reads the settings,
 * waits for PostgreSQL, serves health and metrics, and stops gracefully on a signal. The module injects what every
 * service shares, such as the event store, and lists the providers here for what only some use, such as Kafka.
 */
export * from './projector/projector-feed';
export * from './projector/projector-providers';
export * from './service/admin-routes-module';
export * from './service/attachment-store-provider';
export * from './service/broker-provider';
export * from './service/injectables';
export * from './service/lease-provider';
export * from './service/run-service';
export * from './service/webhook-store-provider';
export type { ServiceSettings } from './settings';
