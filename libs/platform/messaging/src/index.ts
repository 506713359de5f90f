/**
 * What Counterfoil exchanges with other systems, as CloudEvents: commands arrive on the inbox topic, and
 * outcomes, events and balances go out. Delivery is at least once and in order for each book. This entry point
 * has the messages and the broker's port. Kafka is under `/kafka`, and the tables that remember what was
 * published or refused under `/postgres` and `/sqlite`.
 */
export * from './broker';
export * from './cloud-event';
export * from './messages';
export * from './stores';
export * from './refused-messages';
